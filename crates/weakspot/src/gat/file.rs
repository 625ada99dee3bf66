//! Models as safetensors files that describe themselves. `docs/formats.md` gives the layout.

use super::{Architecture, Model};
use crate::{Error, Result};
use safetensors::tensor::{Dtype, SafeTensors, TensorView};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashMap};
use std::path::Path;

/// Version 2 adds residual models. An attention network is still saved as version 1, which earlier releases read.
const FORMAT_VERSION: u64 = 2;

/// Everything goes under one key, because several would be written in no fixed order.
const METADATA_KEY: &str = "weakspot";

#[derive(Serialize, Deserialize)]
struct Description {
    format_version: u64,
    name: String,
    architecture: Architecture,
    /// CRC-32 of the tensors' bytes, in the order of [`Architecture::tensors`].
    checksum: u32,
    provenance: BTreeMap<String, String>,
}

impl Model {
    /// Reads a model file, checking its version, shapes and checksum.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = std::fs::read(path).map_err(|cause| Error::io(path, cause))?;
        Self::decode(&bytes).map_err(|cause| Error::malformed(path, None, cause))
    }

    /// Writes a model file, atomically. Equal models give equal bytes.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        crate::io::write_atomically(path, |file| file.write_all(&self.encode()?))
    }

    pub(crate) fn encode(&self) -> std::io::Result<Vec<u8>> {
        let bytes: Vec<Vec<u8>> =
            self.weights.iter().map(|tensor| tensor.iter().flat_map(|value| value.to_le_bytes()).collect()).collect();
        let mut checksum = crc32fast::Hasher::new();
        let mut views = Vec::new();
        for ((name, shape), bytes) in self.architecture.tensors().into_iter().zip(&bytes) {
            checksum.update(bytes);
            views.push((name, TensorView::new(Dtype::F32, shape, bytes).map_err(std::io::Error::other)?));
        }
        let description = serde_json::to_string(&Description {
            format_version: if self.architecture.is_residual() { FORMAT_VERSION } else { 1 },
            name: self.name.clone(),
            architecture: self.architecture.clone(),
            checksum: checksum.finalize(),
            provenance: self.provenance.clone(),
        })?;
        let metadata = HashMap::from([(METADATA_KEY.to_owned(), description)]);
        safetensors::serialize(views, Some(metadata)).map_err(std::io::Error::other)
    }

    pub(crate) fn decode(bytes: &[u8]) -> Result<Self, String> {
        let unreadable = |cause| format!("not a model file, or a damaged one ({cause})");
        let (_, header) = SafeTensors::read_metadata(bytes).map_err(unreadable)?;
        let description = header.metadata().as_ref().and_then(|metadata| metadata.get(METADATA_KEY));
        let description = describe(description.ok_or("a safetensors file, but not a weakspot model")?)?;

        let file = SafeTensors::deserialize(bytes).map_err(unreadable)?;
        let expected = description.architecture.tensors();
        let mismatch =
            |what: String| format!("the weights do not match the architecture {}: {what}", description.architecture);
        let mut checksum = crc32fast::Hasher::new();
        let mut weights = Vec::new();
        for (name, shape) in &expected {
            let tensor = file.tensor(name).map_err(|_| mismatch(format!("{name} is missing")))?;
            if tensor.dtype() != Dtype::F32 || tensor.shape() != shape {
                return Err(mismatch(format!(
                    "{name} is {:?} {:?}, not F32 {shape:?}",
                    tensor.dtype(),
                    tensor.shape()
                )));
            }
            checksum.update(tensor.data());
            weights.push(tensor.data().as_chunks().0.iter().map(|&value| f32::from_le_bytes(value)).collect());
        }
        if file.len() != expected.len() {
            return Err(mismatch(format!("there are {} tensors, not {}", file.len(), expected.len())));
        }
        if checksum.finalize() != description.checksum {
            return Err("the model is damaged: its weights do not match their checksum".into());
        }
        let model =
            Self::new(description.name, description.architecture, weights).map_err(|error| error.to_string())?;
        Ok(model.with_provenance(description.provenance))
    }
}

fn describe(json: &str) -> Result<Description, String> {
    let damaged = |cause: &dyn std::fmt::Display| format!("the model's description is damaged ({cause})");
    let value: serde_json::Value = serde_json::from_str(json).map_err(|cause| damaged(&cause))?;
    // The version comes first, since a later format may describe itself differently.
    if let Some(version) = value["format_version"].as_u64().filter(|version| !(1..=FORMAT_VERSION).contains(version)) {
        return Err(format!(
            "the model has format version {version}, and this weakspot reads versions 1 to {FORMAT_VERSION}"
        ));
    }
    let description: Description = serde_json::from_value(value).map_err(|cause| damaged(&cause))?;
    description.architecture.check().map_err(|cause| damaged(&cause))?;
    Ok(description)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_model;

    fn edited(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
        let start = bytes.windows(old.len()).position(|window| window == old.as_bytes()).unwrap();
        [&bytes[..start], new.as_bytes(), &bytes[start + old.len()..]].concat()
    }

    #[test]
    fn a_model_reads_back_whole() {
        let model = random_model("5x2-7/9", 0).with_provenance([("seed".into(), "3".into())].into());
        assert_eq!(Model::decode(&model.encode().unwrap()).unwrap(), model);
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        let bytes = random_model("5x2-7/9", 0).encode().unwrap();
        let mut flipped = bytes.clone();
        flipped[bytes.len() - 3] ^= 1;
        let cases = [
            (Vec::new(), "not a model file"),
            (bytes[..bytes.len() - 8].to_vec(), "damaged"),
            (flipped, "checksum"),
            (edited(&bytes, "weakspot", "somebody"), "not a weakspot model"),
            (edited(&bytes, r#"version\":1"#, r#"version\":9"#), "format version 9"),
            (edited(&bytes, r#"channels\":7"#, r#"channels\":8"#), "attention.1.weight is F32 [7, 10]"),
            (edited(&bytes, r#"channels\":7"#, r#"channels\":0"#), "description is damaged"),
            (edited(&bytes, "coreness", "mystique"), "mystique"),
        ];
        for (bytes, expected) in cases {
            let error = Model::decode(&bytes).unwrap_err();
            assert!(error.contains(expected), "{error}");
        }
    }
}
