# frozen_string_literal: true

# Plays the Satori ghost of tests/satori/lantern, installed under ~/.ninix, through ninix's own
# loader and SakuraScript parser.

require_relative 'ghost'

INTERVAL = 30

def poke(ghost)
  ghost.ask('OnMouseDoubleClick', 1, 1, 0, 0, '', 0).choices
end

ghost = Ghost.new
old_save = File.join(ghost.folder, 'satori_savedata.txt')
File.binwrite(old_save, "＊セーブデータ\r\n＄ユーザ名\t船長\r\n＄起動回数\t41\r\n".encode('CP932'))
name = '5%\\![vanishbymyself]（set、油、0）'
ghost.session do
  check 'what Satori saved is taken over', ghost.ask('OnBoot').text.match?(/船長さん.*42回目/)
  talks = Array.new(INTERVAL + 1) { ghost.ask('OnSecondChange', 0, 0, 0, 1).text }
  check 'it talks once its interval is over', talks.count(&:empty?) == INTERVAL && !talks.last.empty?
  check 'a choice leads to its talk', ghost.ask('OnChoiceSelect', poke(ghost).fetch('油を足す')).text.include?('４晩')
  reply = ghost.ask('OnUserInput', 'ユーザ名', name)
  check 'a typed name stays text', reply.text.include?(name) && reply.tags('\\!').empty?
  check 'the ghost quits', ghost.ask('OnClose', 'user').tags('\\-').length == 1
end
ghost.session do
  check 'our own save is read from then on', ghost.ask('OnBoot').text.match?(/#{Regexp.escape(name)}さん.*43回目/)
  check 'a jump follows its condition', ghost.ask('OnChoiceSelect', poke(ghost).fetch('油を足す')).text.include?('入りません')
end
