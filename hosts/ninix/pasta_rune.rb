# frozen_string_literal: true

require 'fiddle'

require_relative '../logging'

# Lets ninix run Pasta ghosts. This file and libpasta_rune.so belong in ninix's dll folder.
# ninix derives the module's name from the file's.
module Pasta_rune # rubocop:disable Naming/ClassAndModuleCamelCase
  # The library's functions for several ghosts in one process.
  class Library
    FILE = RUBY_PLATFORM.include?('darwin') ? 'libpasta_rune.dylib' : 'libpasta_rune.so'
    LONG = Fiddle::TYPE_LONG
    POINTER = Fiddle::TYPE_VOIDP

    # Opened when the first Pasta ghost starts, and never closed. Fiddle's default of global
    # symbols would put our `load` and `request` in the place of another engine's.
    def self.instance
      @instance ||= new(Fiddle::Handle.new(File.join(__dir__, FILE), Fiddle::RTLD_NOW))
    end

    def initialize(handle)
      @handle = handle
      @load = Fiddle::Function.new(handle['multi_load'], [POINTER, LONG], LONG)
      @request = Fiddle::Function.new(handle['multi_request'], [LONG, POINTER, POINTER], POINTER)
      @unload = Fiddle::Function.new(handle['multi_unload'], [LONG], Fiddle::TYPE_INT)
    end

    def load(folder)
      id = @load.call(give(folder), folder.bytesize)
      id.zero? ? nil : id
    end

    def request(id, text)
      length = [text.bytesize].pack('l!')
      reply = @request.call(id, give(text), length)
      return +'' if reply.null?

      bytes = reply.to_str(length.unpack1('l!'))
      Fiddle.free(reply.to_i)
      bytes
    end

    def unload(id)
      @unload.call(id)
    end

    private

    # A copy for the library to free.
    def give(text)
      block = Fiddle::Pointer.new(Fiddle.malloc(text.bytesize + 1))
      block[0, text.bytesize] = text
      block
    end
  end

  # One ghost, as ninix sees it.
  class Shiori
    # ninix gives a ghost to the adapter with the highest score; its own reach 300.
    NAMED_IN_DESCRIPT = 400
    HAS_DICTIONARY = 50

    def initialize(_dll_name)
      @id = nil
    end

    def find(folder, dll_name)
      return NAMED_IN_DESCRIPT if dll_name.to_s.match?(/pasta_rune\.(dll|so|dylib)\z/i)
      return NAMED_IN_DESCRIPT if carries_library?(folder, dll_name.to_s)

      Dir.glob('dic/**/*.pasta', base: folder).empty? ? 0 : HAS_DICTIONARY
    end

    def show_description
      Logging::Logging.info('Shiori: pasta-rune')
    end

    def load(dir: nil)
      unload
      @id = Library.instance.load(dir)
      @id ? 1 : 0
    rescue Fiddle::DLError => e
      Logging::Logging.error("pasta-rune: #{e.message}")
      0
    end

    def unload
      Library.instance.unload(@id) if @id
      @id = nil
    end

    def request(text)
      @id ? Library.instance.request(@id, text) : +''
    end

    private

    # A Satori ghost that has moved to this engine still names satori.dll.
    def carries_library?(folder, dll_name)
      files = [dll_name, Library::FILE].map { |name| File.join(folder, name) }
      files.any? { |file| File.file?(file) && File.binread(file).include?('pasta-rune') }
    end
  end
end
