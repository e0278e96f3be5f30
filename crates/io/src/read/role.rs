//! What a column stands for.

location_control::methods! {
    /// What a column of a table stands for.
    pub enum Role {
        /// A point's id, which stays text.
        #[default]
        Id = "id",
        /// The first planar coordinate.
        X = "x",
        /// The second planar coordinate.
        Y = "y",
        /// The latitude in degrees.
        Lat = "lat",
        /// The longitude in degrees.
        Lon = "lon",
        /// A client's weight, which is also its demand unless that has a column.
        Weight = "weight",
        /// The client's id in a long table.
        Client = "client",
        /// The site's id in a long table.
        Site = "site",
        /// The distance, time or cost in a long table.
        Distance = "distance",
        /// A point or a polygon in well-known text, in place of two coordinates.
        Geometry = "geometry",
        /// What a client takes of a capacity, if that is not its weight. It is read only when named.
        Demand = "demand",
        /// A site's group, for limits on the number of new sites.
        Group = "group",
        /// The node of a client or a site in a table of links, if that is not its id.
        Node = "node",
    }
}

impl Role {
    /// Whether naming its column says if a table holds points or pairs.
    pub(crate) fn gives_shape(self) -> bool {
        !matches!(self, Self::Id | Self::Weight | Self::Demand | Self::Group | Self::Node)
    }
}
