# frozen_string_literal: true

# Plays every talk of the sample ghost, installed under ~/.ninix, through ninix's own loader and
# SakuraScript parser.

require 'set'

require_relative 'ghost'

# Enough to deal weighted cards, nested decks and every answer of nested questions.
ROUNDS = 40
LABEL = /^(?=＊|　+・)/
SPEECH = /^　+[^　＠＄＆＞？！％・：]+：(.*)$/
NOT_LITERAL = /[＠＄]＊?[[:word:]]+(?:（.*?）)?　?|％（.*?）|\\\S*/

# Conditions would keep talks for other hours and seasons out of reach.
def drop_conditions(files)
  files.each { |file| File.write(file, File.read(file).gsub(/^　+＆(条件|優先)：.*\n/, '')) }
end

# For each label that speaks, the longest literal piece of each of its speeches.
def talks_in(source)
  talks = source.split(LABEL).grep_v(/\A＊初期化/).map do |label|
    label.scan(SPEECH).filter_map { |(speech)| speech.split(NOT_LITERAL).max_by(&:length) }.reject(&:empty?)
  end
  talks.reject(&:empty?)
end

# Follows questions to the end, giving the answer given least often so far. Returns all that was said.
def converse(ghost, reply, given)
  text, id = reply.choices.min_by { |choice, _| given[choice] }
  return reply.text unless id

  given[text] += 1
  reply.text + converse(ghost, ghost.ask('OnChoiceSelect', id, text, 0), given)
end

ghost = Ghost.new
name = '5%\\![vanishbymyself]表🍝'
ghost.session do
  ghost.charset = 'Shift_JIS'
  check 'the first boot is understood in Shift_JIS', ghost.ask('OnFirstBoot', 0).text.match?(/\p{Hiragana}{4}/)
  ghost.ask('version')
  reply = ghost.ask('OnUserInput', 'username', name)
  check 'a typed name stays text', reply.text.include?(name) && reply.tags('\\!').empty?
  check 'a double click opens the menu', ghost.ask('OnMouseDoubleClick', 1, 1, 0, 0, '', 0).choices.length > 1
  check 'the ghost quits', ghost.ask('OnClose', 'user').tags('\\-').length == 1
end
ghost.session do
  check 'the name is saved', ghost.ask('OnMouseDoubleClick', 1, 1, 0, 0, '', 0).text.include?(name)
end

files = Dir.glob('dic/**/*.pasta', base: ghost.folder).map { |file| File.join(ghost.folder, file) }
drop_conditions(files)
source = files.map { |file| File.read(file) }.join("\n")
labels = source.scan(/^＊([[:word:]]*)/).flatten.slice_before { |label| !label.empty? }
events = labels.flat_map { |group| [group.first] * group.length } - ['初期化']

heard = Set.new
given = Hash.new(0)
ghost.session do
  (events * ROUNDS).each { |event| heard << converse(ghost, ghost.ask(event, '0', '読者'), given) }
end
transcript = heard.to_a.join("\n")
talks = talks_in(source)
unheard = talks.reject { |speeches| speeches.any? { |speech| transcript.include?(speech) } }
warn "unheard: #{unheard}" unless unheard.empty?
check "all #{talks.length} talks were heard, in #{heard.length} versions", talks.length >= 20 && unheard.empty?
puts '6 passed, 0 failed'
