//! Shell scripts, as bash runs them: `echo`, `printf`, `sleep`, `stty`, variables and functions.

mod builtins;
mod escapes;
mod words;

use std::{collections::BTreeMap, ops::Range};

use super::cursor::{Budget, MAX_DEPTH, too_deep};
use crate::{
    syntax::{Fault, Parsed},
    traffic::{Port, Role, Traffic},
};
use words::{Item, ShellWord};

const NEEDS_BASH: &str = r"needs bash here, since shells differ on `\x`, `echo -e` and `$'…'`. Start the script with #!/bin/bash, or give `printf` octal, as in \376";

struct Shell<'a> {
    items: &'a [Item<'a>],
    variables: BTreeMap<&'a str, Vec<u8>>,
    /// The items between each one's braces.
    functions: BTreeMap<&'a str, Range<usize>>,
    /// Where `exec` has sent each descriptor.
    descriptors: BTreeMap<&'a str, Output>,
    flavour: Flavour,
    has_exited: bool,
    budget: Budget,
    traffic: Traffic,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Bash,
    /// It may be dash, whose `echo` and `printf` differ.
    Sh,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Output {
    Port(Port),
    Discarded,
}

struct Command<'a> {
    words: Vec<&'a ShellWord<'a>>,
    /// `None` unless it is redirected.
    output: Option<Output>,
    /// The file after `<`, which only `stty` may have.
    input: Option<&'a ShellWord<'a>>,
}

/// What a command inherits.
#[derive(Clone, Copy)]
struct Context<'c> {
    output: Output,
    arguments: &'c [Vec<u8>],
    /// A function with arguments sends on behalf of its caller, which is here.
    caller: Option<usize>,
    depth: usize,
}

pub(super) fn read(text: &str) -> Parsed<Traffic> {
    match words::items(text) {
        Ok(items) => run_all(&items, text),
        Err(fault) => {
            // A shell runs the lines before the one that cannot be split.
            let before = &text[..text[..fault.start()].rfind('\n').unwrap_or(0)];
            let sent = words::items(before).and_then(|items| run_all(&items, before));
            Err(fault.after(sent.unwrap_or_else(Fault::into_sent)))
        }
    }
}

fn run_all(items: &[Item], text: &str) -> Parsed<Traffic> {
    let first_line = text.lines().next().unwrap_or_default();
    let is_plain_sh = first_line.starts_with("#!") && !first_line.contains("bash");
    let mut shell = Shell {
        items,
        variables: BTreeMap::new(),
        functions: BTreeMap::new(),
        descriptors: BTreeMap::new(),
        flavour: if is_plain_sh { Flavour::Sh } else { Flavour::Bash },
        has_exited: false,
        budget: Budget::of(text),
        traffic: Traffic::default(),
    };
    let output = Output::Port(shell.traffic.console());
    match shell.run(0..items.len(), Context { output, arguments: &[], caller: None, depth: 0 }) {
        Ok(()) => Ok(shell.traffic),
        Err(fault) => Err(fault.after(shell.traffic)),
    }
}

impl<'a> Shell<'a> {
    fn run(&mut self, mut items: Range<usize>, mut context: Context) -> Parsed<()> {
        while !items.is_empty() && !self.has_exited {
            let statement_end = self.statement(items.clone(), &mut context)?;
            items.start = statement_end + 1;
        }
        Ok(())
    }

    /// Runs the first statement in `items`, and says where it ends. `exec` changes `context`.
    fn statement(&mut self, items: Range<usize>, context: &mut Context) -> Parsed<usize> {
        let at = self.items[items.start].start();
        if context.depth == MAX_DEPTH {
            return Err(too_deep(at));
        }
        // A statement is a function's heading, a group in braces and words, of which any may be absent.
        let (function, heading_length) = self.function_name(items.start).unzip();
        let group_start = items.start + heading_length.unwrap_or(0);
        let group = self.group_at(group_start, items.end)?;
        let words_start = group.as_ref().map_or(group_start, |inside| inside.end + 1);
        let is_end = |&index: &usize| matches!(self.items[index], Item::End(_));
        let end = (words_start..items.end).find(is_end).unwrap_or(items.end);
        self.budget.spend(1 + end - words_start, at)?;

        let Command { words, output, input } =
            self.redirections(&self.items[words_start..end], *context)?;
        let inner = Context {
            output: output.unwrap_or(context.output),
            depth: context.depth + 1,
            ..*context
        };
        match (function, group, &*words) {
            (Some(name), Some(body), []) if output.is_none() => {
                _ = self.functions.insert(name, body)
            }
            (None, Some(body), []) => self.run(body, inner)?,
            (None, None, [exec]) if exec.is("exec") && (context.depth == 0 || output.is_none()) => {
                context.output = inner.output
            }
            (None, None, [name, settings @ ..]) if name.is("stty") => {
                self.stty(name, settings, input, inner)?
            }
            (None, None, words) => self.command(words, inner)?,
            _ => return Err(Fault::at(at, "this is more than Perigee reads of a shell's syntax")),
        }
        Ok(end)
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
        let has_line_end = matches!(self.items.get(start + length), Some(Item::End(_)));
        Some((name.text, length + usize::from(has_line_end)))
    }

    /// What is between the braces that open at `start`, if some do.
    fn group_at(&mut self, start: usize, end: usize) -> Parsed<Option<Range<usize>>> {
        let is = |index: usize, brace| match self.items.get(index) {
            Some(Item::Word(word)) => word.is(brace),
            _ => false,
        };
        if !is(start, "{") {
            return Ok(None);
        }
        let at = self.items[start].start();
        let mut depth = 0;
        for index in start..end {
            if is(index, "{") {
                depth += 1;
            } else if is(index, "}") && matches!(self.items[index - 1], Item::End(_)) {
                depth -= 1;
            }
            if depth == 0 {
                self.budget.spend(index - start, at)?;
                return Ok(Some(start + 1..index));
            }
        }
        Err(Fault::at(at, "this brace is never closed"))
    }

    /// A command's words, and where it redirects its output, if it does.
    fn redirections(&mut self, items: &'a [Item<'a>], context: Context) -> Parsed<Command<'a>> {
        let mut words: Vec<&ShellWord> = Vec::new();
        let mut output = None;
        let mut input = None;
        let mut items = items.iter();
        while let Some(item) = items.next() {
            let unread = || Fault::at(item.start(), "Perigee does not follow this redirection");
            let (descriptor, is_copy) = match item {
                Item::Word(word) => {
                    words.push(word);
                    continue;
                }
                Item::Input(_) if words.first().is_some_and(|it| it.is("stty")) => {
                    let Some(Item::Word(file)) = items.next() else { return Err(unread()) };
                    input = Some(file);
                    continue;
                }
                Item::Redirection { descriptor, is_copy, .. } => (*descriptor, *is_copy),
                _ => return Err(unread()),
            };
            let Some(Item::Word(target)) = items.next() else { return Err(unread()) };
            let destination = match target.text {
                _ if !is_copy => self.device(target, context)?,
                "1" => output.unwrap_or(context.output),
                "2" | "-" => Output::Discarded,
                other => *self.descriptors.get(other).ok_or_else(unread)?,
            };
            match descriptor {
                "" | "1" => output = Some(destination),
                "2" if destination == Output::Discarded || is_copy => {}
                // A write to a closed descriptor fails, which may end the script.
                _ if target.is("-") && words.first().is_some_and(|it| it.is("exec")) => {
                    _ = self.descriptors.remove(descriptor)
                }
                _ if words.first().is_some_and(|it| it.is("exec")) => {
                    _ = self.descriptors.insert(descriptor, destination)
                }
                _ => return Err(unread()),
            }
        }
        Ok(Command { words, output, input })
    }

    /// A variable that the text does not set names a port well enough.
    fn device(&mut self, word: &ShellWord, context: Context) -> Parsed<Output> {
        let path = match self.expand(word, context) {
            Ok(path) => String::from_utf8_lossy(&path).into_owned(),
            Err(fault) => format!("${}", word.lone_variable().ok_or(fault)?),
        };
        Ok(match &*path {
            "/dev/null" | "/dev/stderr" => Output::Discarded,
            "/dev/stdout" => context.output,
            windows if is_windows_port(windows) => {
                return Err(
                    word.refused("is a port on Windows, whose shells each send something else")
                );
            }
            _ if path.starts_with("/dev/") => Output::Port(self.traffic.file(&path, Role::Serial)),
            _ => Output::Port(self.traffic.file(&path, Role::Doubtful)),
        })
    }

    fn command(&mut self, words: &[&'a ShellWord<'a>], context: Context) -> Parsed<()> {
        // A prompt, or a word that changes nothing about an assignment.
        let words = match words {
            [first, rest @ ..] if matches!(first.text, "$" | "export" | "readonly") => rest,
            _ => words,
        };
        let Some((name, arguments)) = words.split_first() else { return Ok(()) };
        if arguments.is_empty()
            && let Some((variable, value)) = name.assignment()
        {
            let value = self.expand(&value, context)?;
            self.variables.insert(variable, value);
            return Ok(());
        } else if name.is("stty") {
            return self.stty(name, arguments, None, context);
        }
        let values =
            arguments.iter().map(|word| self.expand(word, context)).collect::<Parsed<Vec<_>>>();
        let first = values.as_ref().ok().and_then(|all| all.first());
        let is_assigning = first.is_some_and(|it| it.starts_with(b"-v"));
        match self.functions.get(name.text).cloned() {
            Some(body) => {
                let caller = (!arguments.is_empty()).then(|| context.caller.unwrap_or(name.start));
                self.run(body, Context { arguments: &values?, caller, ..context })
            }
            None if name.is("printf") && is_assigning => self.print_into(name, arguments, &values?),
            None => self.builtin(name, values, context),
        }
    }

    fn expand(&mut self, word: &ShellWord, context: Context) -> Parsed<Vec<u8>> {
        let budget = &mut self.budget;
        budget.spend(word.text.len(), word.start)?;
        word.expand(self.flavour, |name| {
            let value = match name.parse::<usize>() {
                Ok(position @ 1..) => context.arguments.get(position - 1)?,
                _ => self.variables.get(name)?,
            };
            budget.spend(value.len(), word.start).ok()?;
            Some(value.as_slice())
        })
    }
}

fn is_windows_port(path: &str) -> bool {
    let name = path.trim_start_matches(['\\', '.']).trim_end_matches(':').to_ascii_uppercase();
    name.strip_prefix("COM").is_some_and(|number| number.parse::<u8>().is_ok())
}
