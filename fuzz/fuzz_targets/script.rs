//! Any text can be edited, and a script can be run and exported.
#![no_main]

use perigee_emulator::{Display, Updater};
use perigee_fuzz::model_for;
use perigee_script::{
    Script, assist,
    export::{self, Language},
};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let model = model_for(text);
    for line in text.lines().take(3) {
        assert!(assist::highlight(line).into_iter().all(|(span, _)| line.get(span).is_some()));
        assert!(assist::complete(line, model).iter().all(|it| line.is_char_boundary(it.start)));
        assist::hint(line, model);
    }
    let first_error = perigee_script::check(text, model).into_iter().next();
    match Script::parse(text, model) {
        Err(error) => assert_eq!(Some(error), first_error),
        Ok(script) => {
            let mut display = Display::new(model);
            let mut updater = Updater::new(&script.steps);
            for index in 0..script.steps.len() {
                updater.perform(&script.steps, index, &mut display);
            }
            updater.update(&script.steps, &mut display);
            export::program(&script.steps, model, Language::ALL[text.len() % Language::ALL.len()]);
        }
    }
});
