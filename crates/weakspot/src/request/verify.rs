//! The request of `verify`.

use super::{FrontEnd, NetworkSource, Solved, StakesSettings};
use crate::certificate::{Certificate, Claim};
use crate::{Error, Measure, Removal, Result, Stakes};
use std::path::{Path, PathBuf};

/// The check of one certificate.
pub struct VerifyRequest {
    pub network: NetworkSource,
    pub certificate: PathBuf,
    /// The stakes that the claim must hold under, if the user gave any. Those left out then have their defaults.
    pub stakes: Option<StakesSettings>,
}

impl VerifyRequest {
    /// Fails with the cause unless the certificate is valid.
    pub fn verify(&self, front_end: &dyn FrontEnd) -> Result<Solved<Option<Stakes>, (Certificate, Claim)>> {
        if [self.network.file(), &self.certificate] == [Path::new("-"); 2] {
            return Err(Error::invalid("the network and the certificate cannot both be standard input"));
        }
        let needs_links = |stakes: &StakesSettings| stakes.remove == Removal::Edges || stakes.names_a_supply();
        let network = self.network.read(self.stakes.as_ref().is_some_and(needs_links), front_end)?;
        let (certificate, claim) = Certificate::open(&self.certificate, &network)?;
        let read = |stakes: &StakesSettings| {
            let measure = if stakes.names_a_supply() { Measure::Served } else { certificate.measure() };
            stakes.read(&network, measure, front_end)
        };
        let stakes = self.stakes.as_ref().map(read).transpose()?;
        let (covered, what) = match &stakes {
            Some(stakes) => (certificate.check_stakes(&network, stakes), "the stakes given"),
            None if network.has_supply() && certificate.measure() == Measure::Served => {
                (certificate.check_supply(&network, Some(&network.supply()?)), "the network's own supply")
            }
            None => (Ok(()), ""),
        };
        let name = self.certificate.display();
        let other = Some(certificate.terms.remove).filter(|&own| stakes.iter().any(|stakes| stakes.remove != own));
        let hint = other.map(|own| format!("; give {}", front_end.spelling().of(&format!("remove {own}"))));
        covered.map_err(|cause| {
            Error::invalid(format!(
                "{name}: the certificate does not cover {what}: {cause}{}",
                hint.unwrap_or_default()
            ))
        })?;
        Ok(Solved { file: self.network.file().into(), network, options: stakes, result: (certificate, claim) })
    }
}
