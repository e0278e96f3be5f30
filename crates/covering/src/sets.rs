//! Many small sets of indices, end to end.

/// A sparse 0-1 matrix by rows.
#[derive(Clone, Debug)]
pub(crate) struct Sets {
    starts: Vec<usize>,
    members: Vec<u32>,
}

impl Sets {
    pub(crate) fn new() -> Self {
        Self { starts: vec![0], members: Vec::new() }
    }

    pub(crate) fn push(&mut self, members: impl IntoIterator<Item = u32>) {
        self.members.extend(members);
        self.starts.push(self.members.len());
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The members of all sets together.
    pub(crate) fn entries(&self) -> usize {
        self.members.len()
    }

    #[inline]
    pub(crate) fn get(&self, set: usize) -> &[u32] {
        &self.members[self.starts[set]..self.starts[set + 1]]
    }

    #[inline]
    pub(crate) fn members(
        &self,
        set: usize,
    ) -> impl DoubleEndedIterator<Item = usize> + Clone + '_ {
        self.get(set).iter().map(|&member| member as usize)
    }

    /// For each of `width` members, the sets that hold it, in ascending order.
    pub(crate) fn transpose(&self, width: usize) -> Self {
        let mut starts = vec![0; width + 2];
        self.members.iter().for_each(|&member| starts[member as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut members = vec![0; self.members.len()];
        for set in 0..self.len() {
            for member in self.members(set) {
                members[starts[member + 1]] = set as u32;
                starts[member + 1] += 1;
            }
        }
        starts.pop();
        Self { starts, members }
    }
}
