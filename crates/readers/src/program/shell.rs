//! Shell scripts, as bash runs them: `echo`, `printf`, `sleep`, `stty`, variables and functions.

mod builtins;
mod words;

use std::{collections::BTreeMap, ops::Range};

use super::cursor::{Budget, MAX_DEPTH, too_deep};
use crate::{
    syntax::{Fault, Parsed},
    traffic::{Port, Role, Traffic},
};
use words::{Item, Word};

struct Shell<'a> {
    items: &'a [Item<'a>],
    variables: BTreeMap<&'a str, Vec<u8>>,
    /// The items between each one's braces.
    functions: BTreeMap<&'a str, Range<usize>>,
    /// Where `exec` has sent each descriptor.
    descriptors: BTreeMap<&'a str, Option<Port>>,
    /// `sh` may be dash, whose `echo` and `printf` differ.
    is_plain_sh: bool,
    has_exited: bool,
    budget: Budget,
    traffic: Traffic,
}

/// What a command inherits.
#[derive(Clone, Copy)]
struct Context<'c> {
    /// `None` if it is thrown away.
    output: Option<Port>,
    arguments: &'c [Vec<u8>],
    /// A function with arguments sends on behalf of its caller, which is here.
    caller: Option<usize>,
    depth: usize,
}

pub(super) fn read(text: &str) -> Parsed<Traffic> {
    let items = words::items(text)?;
    let first_line = text.lines().next().unwrap_or_default();
    let mut shell = Shell {
        items: &items,
        variables: BTreeMap::new(),
        functions: BTreeMap::new(),
        descriptors: BTreeMap::new(),
        is_plain_sh: first_line.starts_with("#!") && !first_line.contains("bash"),
        has_exited: false,
        budget: Budget::of(text),
        traffic: Traffic::default(),
    };
    let output = Some(shell.traffic.console());
    shell.run(0..items.len(), Context { output, arguments: &[], caller: None, depth: 0 })?;
    Ok(shell.traffic)
}

impl<'a> Shell<'a> {
    fn run(
        &mut self,
        Range { start: mut next, end }: Range<usize>,
        mut context: Context,
    ) -> Parsed<()> {
        while next < end && !self.has_exited {
            let at = self.items[next].start();
            if context.depth == MAX_DEPTH {
                return Err(too_deep(at));
            }
            let defined = self.function_name(next);
            next += defined.map_or(0, |(_, length)| length);
            let group = self.group_at(next, end)?;
            let first = group.as_ref().map_or(next, |inside| inside.end + 1);
            next = (first..end).find(|&it| matches!(self.items[it], Item::End(_))).unwrap_or(end);
            self.budget.spend(1 + next - first, at)?;
            let (words, output) = self.redirections(&self.items[first..next], context)?;
            let inner = Context {
                output: output.unwrap_or(context.output),
                depth: context.depth + 1,
                ..context
            };
            match (defined, group, &*words) {
                (Some((name, _)), Some(body), []) if output.is_none() => {
                    _ = self.functions.insert(name, body)
                }
                (None, Some(body), []) => self.run(body, inner)?,
                (None, None, [exec])
                    if exec.is("exec") && (context.depth == 0 || output.is_none()) =>
                {
                    context.output = inner.output
                }
                (None, None, words) => self.command(words, inner)?,
                _ => {
                    return Err(Fault::new(
                        at..at,
                        &"this is more than Perigee reads of a shell's syntax",
                    ));
                }
            }
            next += 1;
        }
        Ok(())
    }

    /// The name in `name()` or `function name`, and how many items lead up to the brace.
    fn function_name(&self, start: usize) -> Option<(&'a str, usize)> {
        let (name, length) = match &self.items[start..] {
            [Item::Word(keyword), Item::Word(name), Item::Brackets(_), ..]
                if keyword.is("function") =>
            {
                (name, 3)
            }
            [Item::Word(keyword), Item::Word(name), ..] if keyword.is("function") => (name, 2),
            [Item::Word(name), Item::Brackets(_), ..] => (name, 2),
            _ => return None,
        };
        Some((
            name.text,
            length + usize::from(matches!(self.items.get(start + length), Some(Item::End(_)))),
        ))
    }

    /// What is between the braces that open at `start`, if some do.
    fn group_at(&mut self, start: usize, end: usize) -> Parsed<Option<Range<usize>>> {
        let is = |index: usize, brace| matches!(self.items.get(index), Some(Item::Word(word)) if word.is(brace));
        if !is(start, "{") {
            return Ok(None);
        }
        let (at, mut depth) = (self.items[start].start(), 0);
        let closer = (start..end).find(|&index| {
            let starts_command = index > 0 && matches!(self.items[index - 1], Item::End(_));
            depth += i32::from(is(index, "{")) - i32::from(is(index, "}") && starts_command);
            depth == 0
        });
        let closer = closer.ok_or_else(|| Fault::new(at..at + 1, &"this brace is never closed"))?;
        self.budget.spend(closer - start, at)?;
        Ok(Some(start + 1..closer))
    }

    /// A command's words, and where it redirects its output, if it does.
    fn redirections(
        &mut self,
        items: &'a [Item<'a>],
        context: Context,
    ) -> Parsed<(Vec<&'a Word<'a>>, Option<Option<Port>>)> {
        let (mut words, mut output, mut items) = (Vec::new(), None, items.iter());
        while let Some(item) = items.next() {
            let unread = || {
                Fault::new(
                    item.start()..item.start() + 1,
                    &"Perigee does not follow this redirection",
                )
            };
            let (descriptor, is_copy) = match item {
                Item::Word(word) => {
                    words.push(word);
                    continue;
                }
                Item::Redirection { descriptor, is_copy, .. } => (*descriptor, *is_copy),
                _ => return Err(unread()),
            };
            let Some(Item::Word(target)) = items.next() else { return Err(unread()) };
            let port = match target.text {
                _ if !is_copy => self.device(target, context)?,
                "1" => output.unwrap_or(context.output),
                "2" | "-" => None,
                other => *self.descriptors.get(other).ok_or_else(unread)?,
            };
            match descriptor {
                "" | "1" => output = Some(port),
                "2" if port.is_none() || is_copy => {}
                _ if words.first().is_some_and(|it| it.is("exec")) => {
                    _ = self.descriptors.insert(descriptor, port)
                }
                _ => return Err(unread()),
            }
        }
        Ok((words, output))
    }

    /// A variable that the text does not set names a port well enough.
    fn device(&mut self, word: &Word, context: Context) -> Parsed<Option<Port>> {
        let path = self.expand(word, context).map(|it| String::from_utf8_lossy(&it).into_owned());
        let path =
            path.or_else(|fault| word.lone_variable().map(|name| format!("${name}")).ok_or(fault))?;
        Ok(match &*path {
            "/dev/null" | "/dev/stderr" => None,
            "/dev/stdout" => context.output,
            windows if is_windows_port(windows) => {
                return Err(
                    word.refused(&"is a port on Windows, whose shells each send something else")
                );
            }
            _ => Some(self.traffic.file(
                &path,
                if path.starts_with("/dev/") { Role::Serial } else { Role::Doubtful },
            )),
        })
    }

    fn command(&mut self, words: &[&'a Word<'a>], context: Context) -> Parsed<()> {
        let words = words
            .split_at(usize::from(
                words.first().is_some_and(|it| it.is("$") || it.is("export") || it.is("readonly")),
            ))
            .1;
        let Some((name, arguments)) = words.split_first() else { return Ok(()) };
        if let (Some((variable, value)), []) = (name.assignment(), arguments) {
            let value = self.expand(&value, context)?;
            self.variables.insert(variable, value);
            return Ok(());
        } else if name.is("stty") {
            return self.stty(name, arguments, context);
        }
        let values =
            arguments.iter().map(|word| self.expand(word, context)).collect::<Parsed<Vec<_>>>();
        match self.functions.get(name.text).cloned() {
            Some(body) => {
                let caller = (!arguments.is_empty()).then(|| context.caller.unwrap_or(name.start));
                self.run(body, Context { arguments: &values?, caller, ..context })
            }
            None => self.builtin(name, values, context),
        }
    }

    fn expand(&mut self, word: &Word, context: Context) -> Parsed<Vec<u8>> {
        let budget = &mut self.budget;
        budget.spend(word.text.len(), word.start)?;
        word.expand(self.is_plain_sh, |name| {
            let position = name.parse::<usize>().ok().and_then(|it| it.checked_sub(1));
            let value = position
                .map_or_else(|| self.variables.get(name), |it| context.arguments.get(it))?;
            budget.spend(value.len(), word.start).ok().map(|()| &**value)
        })
    }
}

fn is_windows_port(path: &str) -> bool {
    let name = path.trim_start_matches(['\\', '.']).trim_end_matches(':').to_ascii_uppercase();
    name.strip_prefix("COM").is_some_and(|number| number.parse::<u8>().is_ok())
}
