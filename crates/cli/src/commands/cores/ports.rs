//! `hwalloc simulate --ports`

use anyhow::{Result, ensure};
use hwalloc_sim::{Backend, Events, Histogram, Pace, PortReport, simulate_ports};
use hwalloc_spec::Config;
use hwalloc_study::USUAL_POOLS;
use hwalloc_trace::Trace;
use serde_json::json;

use crate::{args::bench::BenchArgs, output};

/// `traces` has one for each port, or one for all.
pub fn run(
    traces: &[Trace],
    ports: u32,
    bench: &BenchArgs,
    pace: Pace,
    as_json: bool,
) -> Result<()> {
    bench.check(Backend::Model)?.to_builder().ports(ports).build()?;
    ensure!(
        [1, ports as usize].contains(&traces.len()),
        "--ports is {ports}, but there are {} traces: give one for each port, or one for all",
        traces.len()
    );
    let traces = Vec::from_iter(traces.iter().cycle().take(ports as usize));
    let config = with_a_heap(&traces, bench)?.to_builder().ports(ports).build()?;
    let events = traces.iter().map(|trace| Ok(Box::new(trace.events()?) as Box<Events>));
    let reports = simulate_ports(&config, pace, events.collect::<Result<_>>()?)?;

    let worst = config.port_worst_case(pace.mem_latency, false);
    let rate = |requests: u64, cycles: u64| requests as f64 / cycles.max(1) as f64;
    let requests: u64 = reports.iter().map(|port| port.requests).sum();
    let cycles = reports.iter().map(|port| port.cycles).max().unwrap_or(0);
    if as_json {
        let each = traces.iter().zip(&reports).map(|(trace, report)| {
            let mut port = json!(report);
            port["trace"] = trace.name().into();
            port["requests_per_cycle"] = rate(report.requests, report.cycles).into();
            port
        });
        return output::json(&json!({
            "options": config.arguments(),
            "heap": config.heap(),
            "gap": pace.gap,
            "cycles": cycles,
            "requests_per_cycle": rate(requests, cycles),
            "port_worst_case_without_inits": worst,
            "ports": Vec::from_iter(each),
        }));
    }
    let spread = |times: &Histogram| format!("{:.2} / {:>3}", times.mean(), times.max());
    let rows = traces.iter().zip(&reports).enumerate().map(|(port, (trace, report))| {
        let PortReport { requests, failed, cycles, wait, answer } = report;
        let (name, throughput) = (format!("{port}: {}", trace.name()), rate(*requests, *cycles));
        let counts = [requests, failed].map(u64::to_string);
        [[name].as_slice(), &counts, &[spread(wait), spread(answer), format!("{throughput:.4}")]]
            .concat()
    });
    let heads = ["port", "requests", "failed", "wait", "answer", "requests a cycle"];
    output::print(format_args!(
        "{}\n{requests} requests in {cycles} cycles, {:.4} a cycle\n\n{}\n\n\
         Times are cycles, as mean / max. A port's answer takes at most {} for an alloc, and {} for a free.",
        config.arguments(),
        rate(requests, cycles),
        output::table(&heads, rows),
        worst.alloc.answer,
        worst.free.answer,
    ))
}

/// Without `--heap`, the core gets the sum of what each trace would get alone.
fn with_a_heap(traces: &[&Trace], bench: &BenchArgs) -> Result<Config> {
    let options = bench.core.builder().with_its_own_pools()?;
    if bench.core.has_a_heap() {
        return Ok(options.build()?);
    }
    let mut heap = 0;
    for trace in traces {
        heap += bench.config_for(trace, Backend::Model, None, USUAL_POOLS)?.0.heap();
    }
    let limits = options.description().limits;
    Ok(options.heap(heap.min(limits.heap).min(limits.blocks * bench.core.min_block())).build()?)
}
