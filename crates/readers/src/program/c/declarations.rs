//! Types, variables, arrays and parameters.

use super::{
    CProgram, CScope, Variable,
    values::{CValue, Scalar, Type},
};
use crate::{
    program::{
        cursor::Reader,
        scan::{Token, TokenKind},
    },
    syntax::{Fault, Parsed},
    traffic::Role,
};

const QUALIFIERS: &[&str] =
    &["const", "constexpr", "static", "volatile", "inline", "register", "struct", "PROGMEM"];

/// The words before a name.
#[derive(Clone, Copy)]
pub(super) struct Base {
    scalar: Scalar,
    /// A `static` that is not constant would outlive its call.
    is_lasting: bool,
    is_in_flash: bool,
}

struct Declarator<'a> {
    name: Token<'a>,
    item: Type,
    /// The length in each pair of square brackets, if it has one.
    lengths: Vec<Option<usize>>,
}

impl<'a> CProgram<'a> {
    /// Reads a type, if one comes next.
    pub(super) fn base_type(&mut self) -> Parsed<Option<Base>> {
        let start = self.cursor.index;
        let mut words = Vec::new();
        while is_type_word(self.cursor.peek()) {
            words.push(self.cursor.next()?.text);
        }
        let base = Scalar::named(&words).map(|scalar| Base {
            scalar,
            is_lasting: words.contains(&"static") && !words.contains(&"const"),
            is_in_flash: words.contains(&"PROGMEM"),
        });
        if base.is_none() {
            self.cursor.index = start;
        }
        Ok(base)
    }

    /// The refusal of the declaration at the cursor.
    pub(super) fn unknown_type(&self) -> Fault {
        let index = self.cursor.find(|token| !token.is_in(QUALIFIERS));
        let word = self.cursor.ahead(index - self.cursor.index);
        let next = self.cursor.ahead(index - self.cursor.index + 1);
        if word.is_in(super::UNREAD_WORDS) || next.kind != TokenKind::Name {
            return word.unread();
        }
        word.refused(
            "is a type that Perigee does not know. If it is a library's, that hides what it sends",
        )
    }

    pub(super) fn pointer_to(&mut self, base: Base) -> Type {
        let is_pointer = self.cursor.eat("*");
        self.cursor.eat("const");
        if is_pointer { Type::Pointer(base.scalar) } else { Type::Plain(base.scalar) }
    }

    pub(super) fn declaration(&mut self, base: Base) -> Parsed<()> {
        loop {
            let Declarator { name, item, lengths } = self.declarator(base)?;
            let is_in_flash = self.cursor.eat("PROGMEM") || base.is_in_flash;
            if base.is_lasting && self.frame > 0 {
                return Err(name.refused("is static, which Perigee does not follow"));
            }
            let mut value = if base.scalar == Scalar::Port {
                self.port_object(name)?
            } else if self.cursor.peek().is("(") {
                return self.skip_function();
            } else if self.cursor.eat("=") || self.cursor.peek().is("{") {
                self.initialiser(item, &lengths)?
            } else {
                // Loose statements may have come from inside a function, where nothing starts at zero.
                let is_global = self.scopes.len() == 1 && self.has_start();
                let filler = if is_global { CValue::Number(0) } else { CValue::Unknown };
                self.filled(item, &lengths, &filler)?
            };
            self.note_data(&value, name);
            // An AVR reads such an array from the wrong memory.
            if is_in_flash {
                value = CValue::Unknown;
            }
            let kind = if lengths.is_empty() { item } else { Type::Row };
            if let Some(scope) = self.scopes.last_mut() {
                scope.insert(name.text, Variable { kind, value });
            }
            if !self.cursor.eat(",") {
                return if self.cursor.is_at_end() { Ok(()) } else { self.cursor.expect(";") };
            }
        }
    }

    /// Reads the parameters at the cursor, and gives each its argument.
    pub(super) fn bind(&mut self, call: Token, arguments: Vec<CValue>) -> Parsed<CScope<'a>> {
        self.cursor.expect("(")?;
        self.cursor.eat("void");
        let misfit = || call.refused("is not given the arguments that its definition asks for");
        let mut arguments = arguments.into_iter();
        let parameters = self.list(")", |this| {
            let base = this.base_type()?.ok_or_else(|| this.cursor.peek().unread())?;
            let Declarator { name, item, lengths } = this.declarator(base)?;
            let kind = match (item, &*lengths) {
                (_, []) => item,
                (Type::Plain(scalar), [_]) => Type::Pointer(scalar),
                _ => return Err(name.unread()),
            };
            let argument = match arguments.next() {
                Some(argument) => {
                    if this.cursor.eat("=") {
                        this.cursor.pass_to(|token| token.is(","))?;
                    }
                    argument
                }
                None if this.cursor.eat("=") => this.default_argument()?,
                None => return Err(misfit()),
            };
            Ok((name.text, Variable { kind, value: this.convert(kind, &argument)? }))
        })?;
        if arguments.len() > 0 {
            return Err(misfit());
        }
        Ok(CScope::from_iter(parameters))
    }

    /// It sees the globals, and none of the caller's variables.
    fn default_argument(&mut self) -> Parsed<CValue> {
        let outer = std::mem::replace(&mut self.frame, self.scopes.len());
        let value = self.expression();
        self.frame = outer;
        value
    }

    pub(super) fn convert(&mut self, kind: Type, value: &CValue) -> Parsed<CValue> {
        if kind == Type::Plain(Scalar::Text) {
            self.cursor.spend(value.target().map_or(0, |(array, _)| array.items.borrow().len()))?;
        }
        Ok(kind.convert(value))
    }

    /// Whether the text is only a list in braces.
    pub(super) fn is_list_alone(&self) -> bool {
        let is_value =
            matches!(self.cursor.ahead(1).kind, TokenKind::Number | TokenKind::Quoted { .. });
        self.cursor.peek().is("{") && (is_value || self.cursor.ahead(2).is_in(&[",", "}"]))
    }

    pub(super) fn list_as_data(&mut self) -> Parsed<()> {
        let first = self.cursor.peek();
        let list = self.initialiser(Type::Plain(Scalar::Byte), &[None])?;
        self.note_data(&list, first);
        self.cursor.eat(";");
        if self.cursor.is_at_end() { Ok(()) } else { Err(self.cursor.peek().unread()) }
    }

    /// An array outside any function stands for itself, if nothing is sent.
    pub(super) fn note_data(&mut self, value: &CValue, name: Token) {
        let Some((array, _)) = value.target().filter(|_| self.scopes.len() == 1) else { return };
        let items = array.items.borrow();
        if self.cursor.spend(items.len()).is_err() {
            return;
        }
        let items = &items[..items.len().saturating_sub(array.is_string.into())];
        let byte = |item: &CValue| item.byte().filter(|_| item.number().is_none_or(|it| it < 256));
        if let Some(bytes) = items.iter().map(byte).collect() {
            self.data.add(bytes, name.start);
        }
    }

    fn declarator(&mut self, base: Base) -> Parsed<Declarator<'a>> {
        let item = self.pointer_to(base);
        // Only for a port does a reference act like a copy.
        if base.scalar == Scalar::Port {
            self.cursor.eat("&");
        }
        let name = self.cursor.name()?;
        let mut lengths = Vec::new();
        while lengths.len() < 2 && self.cursor.eat("[") {
            let length = if self.cursor.peek().is("]") { None } else { Some(self.count()?) };
            lengths.push(length);
            self.cursor.expect("]")?;
        }
        Ok(Declarator { name, item, lengths })
    }

    fn port_object(&mut self, name: Token) -> Parsed<CValue> {
        if self.cursor.eat("=") && self.base_type()?.is_none() {
            return self.expression();
        }
        if self.cursor.peek().is("(") {
            self.ignore_arguments()?;
        }
        Ok(CValue::Port(self.traffic.port(name.text, Role::Serial)))
    }

    /// A prototype, or a definition, which is read when it is called.
    fn skip_function(&mut self) -> Parsed<()> {
        let first = self.cursor.ahead(1);
        let starts_parameters = first.is(")") || is_type_word(first);
        if !starts_parameters || self.frame > 0 {
            return Err(first.unread());
        }
        self.cursor.skip()?;
        if self.cursor.peek().is("{") { self.cursor.skip() } else { self.cursor.expect(";") }
    }

    fn initialiser(&mut self, item: Type, lengths: &[Option<usize>]) -> Parsed<CValue> {
        let first = self.cursor.peek();
        let Some((&length, inner)) = lengths.split_first() else {
            let value = self.expression()?;
            return self.convert(item, &value);
        };
        let is_string = !self.cursor.eat("{");
        let mut items = if !is_string {
            self.list("}", |this| this.initialiser(item, inner))?
        } else if matches!(first.kind, TokenKind::Quoted { .. })
            && inner.is_empty()
            && item.is_one_byte()
        {
            let text = self.string_literal()?;
            // An array of just the text's length has no room for the zero.
            let zero = (length != Some(text.len())).then_some(0);
            text.into_iter().chain(zero).map(|code| item.convert(&CValue::Char(code))).collect()
        } else {
            return Err(first.unread());
        };
        if length.is_some_and(|length| items.len() > length) {
            return Err(first.fault("this is more than the array holds"));
        }
        while items.len() < length.unwrap_or(0) {
            items.push(self.filled(item, inner, &CValue::Number(0))?);
        }
        let item = if inner.is_empty() { item } else { Type::Row };
        Ok(if is_string && length.is_none() {
            CValue::string_of(item, items)
        } else {
            CValue::array(item, items)
        })
    }

    fn filled(&mut self, item: Type, lengths: &[Option<usize>], filler: &CValue) -> Parsed<CValue> {
        self.cursor.spend(1)?;
        let Some((length, inner)) = lengths.split_first() else { return Ok(item.convert(filler)) };
        let items = (0..length.unwrap_or(0))
            .map(|_| self.filled(item, inner, filler))
            .collect::<Parsed<_>>()?;
        Ok(CValue::array(if inner.is_empty() { item } else { Type::Row }, items))
    }
}

fn is_type_word(token: Token) -> bool {
    token.is_in(QUALIFIERS) || Scalar::named(&[token.text]).is_some()
}
