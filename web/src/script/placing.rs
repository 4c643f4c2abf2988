//! Putting a value on the glass, as a field or a gauge.

use perigee_emulator::Display;
use perigee_protocol::{Id, Step};
use perigee_script::describe;

use super::{
    Script,
    figures::Site,
    values::{Declared, name_of},
};
use crate::request::Requests;

/// The width of a field whose text has no sample to go by.
const TEXT_WIDTH: usize = 8;

/// A way to show a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Indicator {
    Field,
    Gauge,
}

impl Script {
    /// `None` if a new one is to be declared.
    pub(super) fn chosen_value(&self) -> Option<&Declared> {
        self.analysis.samples.all().get(self.drawing.value)
    }

    pub(super) fn place(&mut self, indicator: Indicator, requests: &mut Requests) {
        let Some(display) = self.glass_to_draw_on(requests) else { return };
        let is_new = self.chosen_value().is_none();
        let (name, declaration) = match self.chosen_value() {
            Some(value) => {
                (name_of(value).into(), describe(&Step::Value(value.clone()), self.model()))
            }
            None => self.new_value(),
        };
        let site = self.site(&display, self.drawing_cell());
        let lines = match indicator {
            Indicator::Field => field(&site, &name, &declaration),
            Indicator::Gauge => self.gauge(&site, &name),
        };
        match self.add(is_new.then_some(&declaration), &lines, requests) {
            // It is declared above the others, and its gauge is likely to follow its field.
            Ok(()) if is_new => self.drawing.value = 0,
            Ok(()) => {}
            Err(why) => self.drawing.error = Some(why),
        }
    }

    /// Whether a cell belongs to a field, a gauge or a tall number, even if it is blank now.
    pub(super) fn shows_value(&self, display: &Display, cell: usize) -> bool {
        let step = display.author_of(cell).and_then(|step| self.steps().get(step));
        step.and_then(Step::figure).is_some_and(|figure| figure.name().is_some())
    }

    /// Up to the next thing in its row.
    fn gauge(&self, site: &Site, name: &str) -> Vec<String> {
        let (column, row) = site.place(site.cell);
        let room = usable_columns(site, row).saturating_sub(column.into());
        let is_free = |&cell: &usize| {
            site.display.cells()[cell] == b' ' && !self.shows_value(site.display, cell)
        };
        let cells = 1 + (site.cell + 1..).take(room).take_while(is_free).count();
        vec![format!("gauge {name} {column} {row} {cells}")]
    }

    /// A name that is free, and the line that declares it.
    fn new_value(&self) -> (String, String) {
        let mut name = String::from("level");
        let mut count = 1;
        while self.analysis.samples.get(name.as_bytes()).is_some() {
            count += 1;
            name = format!("level{count}");
        }
        let declaration = format!("value {name} 0..100 = 58");
        (name, declaration)
    }
}

/// As wide as the value needs, and moved to the left if the row would end first.
fn field(site: &Site, name: &str, declaration: &str) -> Vec<String> {
    let model = site.display.model();
    let alone = perigee_script::Script::parse(&format!("{declaration}\nf\"{{{name}}}\""), model);
    let needed = alone.ok().and_then(|script| Some(script.steps.last()?.figure()?.size().0));
    let (column, row) = site.place(site.cell);
    let columns = usable_columns(site, row);
    let width = needed.unwrap_or(TEXT_WIDTH).min(columns);
    let column = usize::from(column).min(columns - width + 1);
    vec![format!("goto {column} {row}"), format!("f\"{{{name}:{width}}}\"")]
}

/// The last cell can be written only with scrolling off, which a backpack would store.
fn usable_columns(Site { display, .. }: &Site, row: u8) -> usize {
    let model = display.model();
    let would_save = Id::ScrollOff.spec().would_save(model, display.is_remembering());
    let is_cut = row == model.rows && display.settings().scroll && would_save;
    usize::from(model.columns) - usize::from(is_cut)
}
