//! What stands between several ports and a core, as queues.

use std::collections::VecDeque;

use hwalloc_spec::{Config, Outputs, Response};

/// What a requester drives in one cycle.
#[derive(Clone, Copy)]
pub struct Driven<T> {
    pub offer: Option<T>,
    pub takes: bool,
}

/// What it is shown.
#[derive(Clone, Copy)]
pub struct Shown {
    pub ready: bool,
    pub valid: bool,
    pub response: Response,
}

#[derive(Clone)]
struct Port<T> {
    waiting: Option<T>,
    /// Requests that it has made, and whose responses it has not taken.
    open: usize,
    responses: VecDeque<Response>,
}

/// A request is any `T`, so that it can carry what its caller wants to know of it.
pub struct Arbiter<T> {
    ports: Vec<Port<T>>,
    shown: Vec<Shown>,
    /// The most requests that a port may have open.
    most_open: usize,
    /// The port whose turn comes first.
    first: usize,
    /// The port of each request that the core has yet to answer.
    owners: VecDeque<usize>,
}

impl<T: Copy> Arbiter<T> {
    pub fn new(config: &Config) -> Self {
        // Two ports keep a pipeline full, and a request is open for three cycles beyond its latency.
        let round_trip = config.latency().map_or(1, |cycles| cycles + 3);
        let idle = Port { waiting: None, open: 0, responses: VecDeque::new() };
        Self {
            ports: vec![idle; config.ports() as usize],
            shown: Vec::new(),
            most_open: round_trip.div_ceil(2 * config.interval().unwrap_or(1)) as usize,
            first: 0,
            owners: VecDeque::new(),
        }
    }

    /// The ports, in the order of their next turns.
    pub fn rota(&self) -> impl Iterator<Item = usize> + use<T> {
        (self.first..self.ports.len()).chain(0..self.first)
    }

    /// The port whose request the core is offered, and that request.
    pub fn turn(&self) -> Option<(usize, T)> {
        self.rota().find_map(|port| Some((port, self.ports[port].waiting?)))
    }

    pub fn waits(&self, port: usize) -> bool {
        self.ports[port].waiting.is_some()
    }

    pub fn is_empty(&self) -> bool {
        self.ports.iter().all(|port| port.open == 0)
    }

    /// Returns what each port is shown while the core has these `pins`, and then takes the edge.
    pub fn tick(&mut self, pins: &Outputs, driven: &[Driven<T>]) -> &[Shown] {
        let answered = pins.rsp_valid.then(|| self.owners.pop_front()).flatten();
        if let Some((served, _)) = self.turn().filter(|_| pins.req_ready) {
            self.ports[served].waiting = None;
            self.owners.push_back(served);
            self.first = (served + 1) % self.ports.len();
        }
        self.shown.clear();
        self.shown.extend(self.ports.iter_mut().zip(driven).map(|(port, driven)| {
            let shown = Shown {
                ready: port.waiting.is_none() && port.open < self.most_open,
                valid: !port.responses.is_empty(),
                response: port.responses.front().copied().unwrap_or_default(),
            };
            if shown.ready && driven.offer.is_some() {
                (port.waiting, port.open) = (driven.offer, port.open + 1);
            }
            if driven.takes && port.responses.pop_front().is_some() {
                port.open -= 1;
            }
            shown
        }));
        if let Some(owner) = answered {
            self.ports[owner].responses.push_back(pins.rsp);
        }
        &self.shown
    }
}
