//! Tracks which vertices are connected by the edges so far.

/// A union-find forest. With path halving, `m` calls take O(m log n) at worst.
pub struct UnionFind {
    parents: Vec<u32>,
    pub count: usize,
}

impl UnionFind {
    pub fn new(vertices: usize) -> Self {
        Self {
            parents: (0..vertices as u32).collect(),
            count: vertices,
        }
    }

    pub fn are_joined(&mut self, a: u32, b: u32) -> bool {
        self.root(a) == self.root(b)
    }

    /// Joins the components of two vertices. Returns false if they were already joined.
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let (a, b) = (self.root(a), self.root(b));
        if a != b {
            self.parents[a.max(b) as usize] = a.min(b);
            self.count -= 1;
        }
        a != b
    }

    fn root(&mut self, mut vertex: u32) -> u32 {
        while self.parents[vertex as usize] != vertex {
            let grandparent = self.parents[self.parents[vertex as usize] as usize];
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
        vertex
    }
}
