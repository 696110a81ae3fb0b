//! Sounds, read from WAV files and mixed down to one channel.

use hound::{SampleFormat, WavReader};

/// A decoded sound, cheap to clone. The engine says when one starts, and the front end plays it.
#[derive(Clone, Debug)]
pub struct Sound {
    sample_rate: u32,
    samples: std::sync::Arc<[f32]>,
}

impl Sound {
    pub(crate) fn from_wav(bytes: &[u8]) -> Result<Sound, hound::Error> {
        let reader = WavReader::new(bytes)?;
        let spec = reader.spec();
        if spec.sample_rate == 0 || spec.channels == 0 || !(1..=32).contains(&spec.bits_per_sample)
        {
            return Err(hound::Error::Unsupported);
        }
        let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
        let interleaved: Vec<f32> = match spec.sample_format {
            SampleFormat::Float => reader.into_samples().collect::<Result<_, _>>()?,
            SampleFormat::Int => {
                let scaled = reader.into_samples::<i32>().map(|one| Ok(one? as f32 / full_scale));
                scaled.collect::<Result<_, hound::Error>>()?
            }
        };
        let mean = |channels: &[f32]| channels.iter().sum::<f32>() / channels.len() as f32;
        let samples = interleaved.chunks(spec.channels.into()).map(mean).collect();
        Ok(Sound { sample_rate: spec.sample_rate, samples })
    }

    /// Samples a second.
    pub fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    /// The samples, from -1 to 1.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }
}
