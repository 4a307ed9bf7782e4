# frozen_string_literal: true

require 'ninix/home'
require 'ninix/script'

def check(what, holds)
  abort "FAILED: #{what}" unless holds
  puts "ok: #{what}"
end

# A script as ninix's parser read it.
Reply = Struct.new(:nodes) do
  def tags(name)
    nodes.select { |kind, tag| kind == Script::SCRIPT_TAG && tag == name }
  end

  def text
    nodes.select { |kind, _| kind == Script::SCRIPT_TEXT }.flat_map { |_, chunks| chunks.map(&:last) }.join
  end

  # The ID of each choice, by its text. ninix-kagari puts a flag before them.
  def choices
    tags('\\q').to_h do |_, _, *arguments|
      chunks, id = arguments.drop_while { |argument| !argument.is_a?(Array) }
      [chunks.map(&:last).join, id]
    end
  end
end

# A ghost that is found, loaded and spoken to in the way ninix does it.
class Ghost
  attr_reader :folder, :home
  attr_writer :charset

  def initialize
    found = Home.search_ghosts.values.first or abort 'FAILED: ninix finds no ghost'
    _, @folder, _, _, @home, dll_name, adapter = found
    abort "FAILED: ninix chose the #{adapter} adapter" unless adapter == 'pasta_rune'
    @shiori = DLL::Library.new('shiori').request([dll_name, adapter])
  end

  def session
    abort 'FAILED: the library did not load' if @shiori.load(dir: @folder).zero?
    # ninix opens in Shift_JIS with this event, and then uses the charset of the reply.
    @charset = 'Shift_JIS'
    ask('OnSurfaceChange', 0, 10)
    yield
    @shiori.unload
  end

  # The reply as ninix parses it. Any error, ours or the parser's, ends the test.
  def ask(id, *references)
    headers = request(id, references)
    abort "FAILED: #{id}: #{headers['ErrorDescription']}" if headers.key?('ErrorLevel')
    Reply.new(Script::Parser.new(error: 'strict').parse(headers.fetch('Value', '')))
  rescue Script::ParserError => e
    abort "FAILED: #{id}: #{e.format}"
  end

  def resource(id)
    request(id, []).fetch('Value', '')
  end

  private

  def request(id, references)
    lines = ['GET SHIORI/3.0', 'Sender: ninix-aya', "ID: #{id}", 'SecurityLevel: local', "Charset: #{@charset}"]
    lines += references.each_with_index.map { |value, index| "Reference#{index}: #{value}" }
    reply = @shiori.request("#{lines.join("\r\n")}\r\n\r\n".encode(@charset))
    status, *headers = reply.force_encoding(@charset).encode('UTF-8').split("\r\n")
    abort "FAILED: #{id}: #{status}" unless status.start_with?('SHIORI/3.0 20')
    headers.to_h { |line| line.split(': ', 2) }.tap { |fields| @charset = fields.fetch('Charset') }
  end
end
