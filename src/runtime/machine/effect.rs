//! What Rune code yields to the driver when it is not plain text.

use rune::Any;

use super::fault::Outcome;
use crate::runtime::convert::is;

/// The parameter `talk` of a generated function.
#[derive(Any)]
#[rune(item = ::pasta, name = Talk)]
pub(crate) struct TalkHandle;

/// Its operands are checked when the driver carries it out. They stay Rune values until then, so
/// that they count against the memory limit.
#[derive(Any)]
#[rune(item = ::pasta, name = Token)]
pub(crate) struct Effect {
    pub kind: EffectKind,
    pub operands: rune::alloc::Vec<rune::Value>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum EffectKind {
    /// The speakers.
    Speech,
    /// A count of line breaks, then the speakers to use if the label has not spoken.
    MoreSpeech,
    EndTogether,
    SpaceAfterName,
    Text,
    Markup,
    Surface,
    Wait,
    Newline,
    Click,
    Clear,
    /// The wait after every character; without it, the speaker's own pace.
    Pace,
    Story(StoryEffect),
    Interrupt,
    /// The names of the properties to ask the baseware for.
    FetchProperties,
    /// The name, then the arguments.
    Command,
    /// The target, then filters and arguments.
    Call,
    Jump,
    /// The seconds, then as for a call.
    After,
    /// These two as for a call.
    Enqueue,
    Cancel,
    /// The text, then as for a call.
    Choice,
    /// A value that has been dealt: indexes into the word table and into that word's values.
    Word(u32, u32),
    /// Only an operand: a name and a value.
    Named,
    /// Only an operand: a closure that gives an argument when it is needed.
    Lazy,
    /// Only an operand: an attribute, a sign and a value.
    Filter,
    /// Only an operand: the name of one of Satori's forms, and its arguments.
    Form,
    /// Only an operand: the `＠名前` that gives a target.
    Reference,
}

/// The effects that go by exact names. Some are answered: the `yield` that gave them has a value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StoryEffect {
    Go,
    Visit,
    Back,
    /// The function, then its arguments. Answered with its value.
    Enter,
    Leave,
    Load,
    Finish,
    /// For each answer, whether it is offered and its text. Answered with the chosen one's number.
    Ask,
}

impl Effect {
    pub(crate) fn value(kind: EffectKind, operands: &[rune::Value]) -> Outcome<rune::Value> {
        let mut owned = rune::alloc::Vec::try_with_capacity(operands.len())?;
        for operand in operands {
            owned.try_push(operand.clone())?;
        }
        Ok(rune::Value::new(Self { kind, operands: owned })?)
    }

    /// The operands, if the value is an effect of this kind.
    pub(crate) fn operands_of(value: &rune::Value, kind: EffectKind) -> Option<Vec<rune::Value>> {
        let effect = is::<Self>(value).then(|| value.borrow_ref::<Self>().ok())??;
        (effect.kind == kind).then(|| effect.operands.to_vec())
    }
}
