//! The machine that we run on.

use crate::support::text::printable;

#[derive(Clone, Debug)]
pub(crate) struct Host {
    pub(crate) name: String,
    /// The processor's model, or failing that its architecture.
    pub(crate) cpu: String,
}

impl Host {
    pub(crate) fn this() -> Self {
        let system = rustix::system::uname();
        let model = std::fs::read_to_string("/proc/cpuinfo").ok().and_then(|text| cpu_model(&text));
        let cpu = model.unwrap_or_else(|| system.machine().to_string_lossy().into_owned());
        Self { name: printable(&system.nodename().to_string_lossy(), 200), cpu }
    }
}

fn cpu_model(cpuinfo: &str) -> Option<String> {
    let value = |wanted: &str| {
        let mut fields = cpuinfo.lines().filter_map(|line| line.split_once(':'));
        let (_, value) = fields.find(|(key, _)| key.trim() == wanted)?;
        Some(printable(&value.split_whitespace().collect::<Vec<_>>().join(" "), 200))
    };
    let arm = || Some(format!("ARM {} {}", value("CPU implementer")?, value("CPU part")?));
    value("model name").or_else(|| value("cpu")).or_else(arm)
}

#[cfg(test)]
mod tests {
    use super::cpu_model;

    #[test]
    fn each_architecture_names_its_processor_in_its_own_way() {
        let x86 = "cpu family\t: 6\nmodel\t\t: 85\nmodel name\t: Xeon  Gold\nmodel name\t: other\n";
        assert_eq!(cpu_model(x86).unwrap(), "Xeon Gold");
        let arm = "CPU implementer\t: 0x41\nCPU part\t: 0xd0c\n";
        assert_eq!(cpu_model(arm).unwrap(), "ARM 0x41 0xd0c");
        assert_eq!(cpu_model("processor\t: 0\n"), None);
    }
}
