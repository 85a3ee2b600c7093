//! Runs a job in another instance of the program, as a browser's page does in its worker.
//!
//! A [`Client`] turns the job into bytes, a [`Server`] answers with bytes, and the client turns those into the job's
//! output. Files that are new at either end travel along. Whoever carries the bytes is no business of this module.

use super::{
    BuildExhibit, CompileCruise, Export, ExportLight, ExportPlant, FacadeMessage, FindPlans,
    GrowScenario, Job, JudgeAnswer, JudgeClass, LightCrowns, LightFloor, LightPlant, MarkByRule,
    Open, PaintThumbnail, SaveVideo, Share, WriteReport,
};
use crate::{
    base::{
        BaseMessage, Error, Store,
        files::{FileChange, Mirror},
        message::{MessageReader, read_message},
        progress::Progress,
        transfer::{self, End, Link, ObjectId},
    },
    forest::ForestMessage,
    formats::FormatMessage,
    output::OutputMessage,
    plants::PlantMessage,
    project::ProjectMessage,
    scans::ScanMessage,
    stand::StandMessage,
    survey::SurveyMessage,
    training::TrainingMessage,
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_bytes::ByteBuf;

const MESSAGE_READERS: &[MessageReader] = &[
    read_message::<BaseMessage>,
    read_message::<FormatMessage>,
    read_message::<SurveyMessage>,
    read_message::<ForestMessage>,
    read_message::<ScanMessage>,
    read_message::<PlantMessage>,
    read_message::<StandMessage>,
    read_message::<ProjectMessage>,
    read_message::<TrainingMessage>,
    read_message::<OutputMessage>,
    read_message::<FacadeMessage>,
];

/// A job that a [`Server`] knows.
pub trait RemoteJob:
    Job<Output: Serialize + DeserializeOwned + From<Failed>> + Serialize + DeserializeOwned
{
    const KIND: Kind;
}

/// Why a job has no output of its own: its worker has died.
pub struct Failed(pub Error);

impl<T> From<Failed> for Result<T, Error> {
    fn from(Failed(error): Failed) -> Self {
        Err(error)
    }
}

macro_rules! remote_jobs {
    ($($job:ident),*) => {
        #[derive(Clone, Copy, Serialize, Deserialize)]
        pub enum Kind {
            $($job),*
        }

        $(impl RemoteJob for $job {
            const KIND: Kind = Kind::$job;
        })*

        impl Kind {
            fn run(self, job: &[u8], link: &mut Link, progress: Progress) -> Vec<u8> {
                match self {
                    $(Self::$job => {
                        let output = link.read::<$job>(job).run(progress);
                        link.write(&output)
                    })*
                }
            }
        }
    };
}

remote_jobs!(
    Open,
    MarkByRule,
    GrowScenario,
    FindPlans,
    CompileCruise,
    LightFloor,
    LightCrowns,
    JudgeAnswer,
    JudgeClass,
    BuildExhibit,
    PaintThumbnail,
    SaveVideo,
    LightPlant,
    Export,
    ExportPlant,
    ExportLight,
    WriteReport,
    Share
);

#[derive(Serialize, Deserialize)]
struct Request {
    files: Vec<FileChange>,
    /// The client no longer has these objects.
    gone: Vec<ObjectId>,
    kind: Kind,
    job: ByteBuf,
}

/// A reply is the job's output, then the files that have changed, and then this number: where those begin. An output
/// may have hundreds of megabytes, and is thus never copied into a larger message.
type OutputLength = u64;

/// It serves one server, with one job at a time.
pub struct Client {
    link: Link,
    files: Mirror,
}

impl Client {
    /// Every job must be one of that store, which is in memory.
    pub fn new(store: &Store) -> Self {
        Self {
            link: Link::new(End::Page, store, MESSAGE_READERS),
            files: Mirror::new(store),
        }
    }

    pub fn request<J: RemoteJob>(&mut self, job: &J) -> Vec<u8> {
        transfer::to_bytes(&Request {
            files: self.files.take_changes(),
            gone: self.link.objects.hold_again(),
            kind: J::KIND,
            job: self.link.write(job).into(),
        })
    }

    /// Reads the reply to the last request.
    pub fn output<J: RemoteJob>(&mut self, reply: &[u8]) -> J::Output {
        let (body, length) = reply
            .split_last_chunk()
            .expect("the server ends it with a length");
        let (output, files) = body.split_at(OutputLength::from_le_bytes(*length) as usize);
        self.files
            .apply(transfer::from_bytes(files))
            .expect("memory takes any file");
        let output = self.link.read(output);
        self.link.objects.let_go();
        output
    }
}

pub struct Server {
    link: Link,
    files: Mirror,
}

impl Default for Server {
    fn default() -> Self {
        let store = Store::in_memory();
        Self {
            link: Link::new(End::Worker, &store, MESSAGE_READERS),
            files: Mirror::new(&store),
        }
    }
}

impl Server {
    pub fn reply(&mut self, request: &[u8], progress: Progress) -> Vec<u8> {
        let request: Request = transfer::from_bytes(request);
        self.files
            .apply(request.files)
            .expect("memory takes any file");
        self.link.objects.forget(&request.gone);
        let mut reply = request.kind.run(&request.job, &mut self.link, progress);
        let length = reply.len() as OutputLength;
        reply.extend(transfer::to_bytes(&self.files.take_changes()));
        reply.extend(length.to_le_bytes());
        reply
    }
}
