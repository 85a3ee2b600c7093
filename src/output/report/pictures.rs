//! The report's pictures.

use crate::{
    base::{Error, Message, Result, error::catching_panic},
    output::OutputMessage,
    project::{Document, Project},
    stand::view::View,
};
use image::{RgbImage, codecs::jpeg::JpegEncoder};

/// A picture is half a page wide, at twice the usual resolution.
const SIZE: [u32; 2] = [960, 600];
const JPEG_QUALITY: u8 = 85;

pub type Jpeg = Vec<u8>;

/// Draws a document's stand, in its scenario and its year, from that view and at that size.
pub type Draw<'a> = &'a dyn Fn(Document, View, [u32; 2]) -> Result<RgbImage>;

pub struct Photographer<'a> {
    /// `None` if there are to be no more pictures.
    draw: Option<Draw<'a>>,
    /// Why the pictures stopped. The report is still worth having without them.
    pub failure: Option<Message>,
}

impl<'a> Photographer<'a> {
    pub fn new(draw: Option<Draw<'a>>) -> Self {
        Self {
            draw,
            failure: None,
        }
    }

    /// The stand as it was surveyed, with none of the project's marks.
    pub fn of_survey(&mut self, document: &Document, view: View) -> Option<Jpeg> {
        let mut project = Project::default();
        project.style.clone_from(&document.project().style);
        let mut survey = Document::new(project, document.store());
        survey.set_scene(document.scene()?.clone());
        self.take(survey, view)
    }

    /// The stand in the document's scenario and year.
    pub fn of_future(&mut self, document: &Document) -> Option<Jpeg> {
        let mut future = document.clone();
        future.set_camera(None);
        future.slots_mut().clear();
        self.take(future, View::Oblique)
    }

    fn take(&mut self, document: Document, view: View) -> Option<Jpeg> {
        let draw = self.draw?;
        // A graphics driver may answer a fault with a panic.
        let drawn = catching_panic(|| draw(document, view, SIZE));
        match drawn.unwrap_or_else(|words| Err(Error::input(Message::verbatim(words)))) {
            Ok(picture) => {
                let mut jpeg = Vec::new();
                let encoder = JpegEncoder::new_with_quality(&mut jpeg, JPEG_QUALITY);
                picture
                    .write_with_encoder(encoder)
                    .expect("memory takes any picture");
                Some(jpeg)
            }
            Err(error) => {
                self.draw = None;
                let reason = error.message();
                self.failure = Some(OutputMessage::ReportWithoutPictures { reason }.into());
                None
            }
        }
    }
}
