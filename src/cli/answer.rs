//! Which choice a person means.

use crate::name;

/// By its whole text, else by its number from 0, else by a part that no other choice has.
pub(crate) fn find_choice(choices: &[String], answer: &str) -> Option<usize> {
    let answer = name::key(answer.trim());
    let texts: Vec<_> = choices.iter().map(|text| name::key(text)).collect();
    if let Some(index) = texts.iter().position(|text| text.trim() == answer) {
        return Some(index);
    }
    if let Ok(index) = answer.parse::<usize>() {
        return (index < choices.len()).then_some(index);
    }
    let mut partial = (0..).zip(&texts).filter(|(_, text)| text.contains(&*answer));
    partial.next().filter(|_| partial.next().is_none()).map(|(index, _)| index)
}
