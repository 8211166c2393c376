//! What a report's picture shows.

use crate::plot::Plot;

#[derive(Clone, Debug)]
pub enum Picture {
    Chain(Chain),
    /// A chain of points, among all those of a curve.
    Grid(Grid),
    /// What Alice and Bob work out and send, in order.
    Exchange(Vec<Event>),
    Plot(Plot),
    /// Bars of squarings and multiplications, and labelled lines across them.
    Bars {
        bars: Vec<Bar>,
        marks: Vec<(String, usize)>,
    },
}

/// The powers that a method starts from and reaches, in order.
#[derive(Clone, Debug)]
pub struct Chain {
    pub nodes: Vec<Node>,
    /// What the author calls a squaring, and a multiplication.
    pub verbs: [&'static str; 2],
    /// Whether the names are those of a chessboard's squares, and so stand in boxes.
    pub is_board: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    /// What the rows of the tables call it.
    pub place: usize,
    pub name: String,
    pub value: String,
    /// A remark beside it.
    pub note: String,
    /// How it was reached, in words that its name and value complete.
    pub how: String,
    /// Whether it is a square, if it is a product at all.
    pub is_square: Option<bool>,
    /// The nodes that it was made from.
    pub factors: Vec<usize>,
    /// It need not be the last.
    pub is_answer: bool,
}

#[derive(Clone, Debug)]
pub struct Grid {
    /// Coordinates are below this.
    pub side: u64,
    /// Every point, unless there are too many to tell apart.
    pub points: Vec<[u64; 2]>,
    pub chain: Chain,
    /// Where each node is, unless it is the point at infinity.
    pub path: Vec<Option<[u64; 2]>>,
}

/// Each has the index of the person who does it.
#[derive(Clone, Debug)]
pub enum Event {
    /// A remark, and a formula below it.
    Works(usize, &'static str, String),
    Sends(usize, String),
}

#[derive(Clone, Debug)]
pub struct Bar {
    pub name: String,
    pub squarings: f64,
    pub multiplications: f64,
    pub total: String,
    pub is_shortest: bool,
}
