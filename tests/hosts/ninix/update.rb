# frozen_string_literal: true

# Usage: update.rb PASTA
# Publishes three versions of a new ghost. ninix's own updater fetches the second from a server on
# loopback, and the third comes as a .nar. ~/.ninix must have no ghost yet.

require 'fileutils'
require 'webrick'
require 'ninix/update'

require_relative 'ghost'

PASTA = File.expand_path(ARGV.fetch(0))
DIC = 'mine/ghost/master/dic'

# What the updater asks of the ghost's window: whether events are waiting, and the ghost's name.
class Window
  def handle_request(_kind, name, *)
    name.to_s == 'get_name' && 'mine'
  end
end

def pasta(*arguments)
  system(PASTA, *arguments, '--lang', 'en', exception: true)
end

# Each version has its one bell in a file of another name.
def publish(file, speech)
  FileUtils.rm(Dir["#{DIC}/bells/*"])
  FileUtils.mkdir_p("#{DIC}/bells")
  File.write("#{DIC}/bells/#{file}", "*OnBell\n  Penne: #{speech}\n")
  pasta('pack', 'mine', '--no-library', '--site', 'site')
end

# Like ninix's installer, this overwrites, removes nothing, and puts names in lower case.
def install_nar
  FileUtils.mkdir_p('.ninix/ghost')
  system('unzip', '-qo', '-LL', '-DD', 'mine.nar', '-d', '.ninix/ghost/mine', exception: true)
end

# Gives the last event, with its references.
def update(ghost, url)
  updater = Update::NetworkUpdate.new
  updater.set_responsible(Window.new)
  updater.start(url, ghost.home)
  updater.run while updater.is_active
  updater.clean_up
  events = []
  events << updater.get_event while updater.has_events
  events.last.compact
end

def bells(ghost)
  Array.new(8) { ghost.ask('OnBell').text }.uniq
end

Dir.chdir(Dir.home)
server = WEBrick::HTTPServer.new(BindAddress: '127.0.0.1', Port: 0, DocumentRoot: Dir.pwd,
                                 AccessLog: [], Logger: WEBrick::Log.new($stderr, WEBrick::Log::WARN))
Thread.new { server.start }

pasta('new', 'mine')
template = File.read("#{DIC}/updates.pasta")
File.write("#{DIC}/updates.pasta", template.sub(/^# (@homeurl: ).*/, "\\1http://127.0.0.1:#{server[:Port]}/site/"))
publish('First鈴.pasta', 'Ding.')
install_nar

ghost = Ghost.new
url = nil
ghost.session do
  ghost.ask('OnUserInput', 'username', 'Alice')
  check 'version 1 talks', bells(ghost) == ['Ding.']
  choice = ghost.ask('OnMouseDoubleClick', 1, 1, 0, 0, '', 0).choices.fetch('Check for a new version')
  tags = ghost.ask('OnChoiceSelect', choice).tags('\\!')
  check 'its menu starts an update', tags.flatten.include?('updatebymyself')
  url = ghost.resource('homeurl')
end
save = File.join(ghost.folder, 'profile/save.json')
saved = File.binread(save)

publish('Second 鐘.pasta', 'Dong.')
event = update(ghost, url)
check 'ninix updates it from its homeurl', event[1] == 'changed' && event[2].include?('Second 鐘.pasta')
check 'the old file is gone', Dir.children(File.join(ghost.folder, 'dic/bells')) == ['second 鐘.pasta']
check 'the save is whole', File.binread(save) == saved
ghost.session do
  check 'only the new talk is heard', bells(ghost) == ['Dong.']
  check 'it remembers the user', ghost.ask(*event.first(2)).text.include?('Alice')
end
check 'a second update finds nothing', update(ghost, url).first(2) == %w[OnUpdateComplete none]

publish('third.pasta', 'Bong.')
install_nar
ghost.session do
  check 'after a .nar too, only the new talk is heard', bells(ghost) == ['Bong.']
  check 'and the user is remembered', ghost.ask('OnBoot').text.include?('Alice')
end
server.shutdown
puts '10 passed, 0 failed'
