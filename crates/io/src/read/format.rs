//! The input formats.

location_control::methods! {
    /// The layout of an input file. Detection goes by content, never by extension.
    pub enum Format {
        /// Detect the format.
        #[default]
        Auto = "auto",
        /// Delimited text, an xlsx workbook or JSON records, whose headers and values tell points, a
        /// long table and a matrix apart.
        Csv = "csv",
        /// A table with one row a point. Without a header the columns are `x y` or `x y demand`.
        Points = "points",
        /// A table with one row a client, a site and their distance. An absent pair is unreachable.
        Long = "long",
        /// A table with one row a client and one column a site, with or without labels.
        Matrix = "matrix",
        /// GeoJSON points or polygons, whose properties are the columns.
        GeoJson = "geojson",
        /// A Weber problem: `customers`, `capacities` and optional `unit_costs`.
        Json = "json",
        /// OR-Library: `nodes edges p`, then `i j length`. Of repeated edges the last holds.
        OrLibrary = "orlib",
        /// TSPLIB, with coordinates or an explicit matrix.
        Tsplib = "tsplib",
        /// The São José dos Campos networks: `n`, then `x y`. The demands are a file of their own.
        Sjc = "sjc",
        /// Lorena and Senne: `n p`, then `x y capacity demand`.
        Lorena = "lorena",
        /// Máximo, Nascimento and Carvalho: a TSPLIB header, `lat lon` rows and a `DEMAND_SECTION`.
        Census = "census",
        /// Cordeau, Furini and Ljubić: `sites clients`, then `F id x y cost` and `C id x y demand`.
        Cordeau = "cordeau",
        /// An ESRI shapefile, alone or zipped, whose attributes are the columns.
        Shapefile = "shapefile",
        /// One layer of a GeoPackage.
        GeoPackage = "gpkg",
        /// The response of OSRM's table service: one row a source and one column a destination.
        Osrm = "osrm",
        /// OR-Library's `cap` files: `sites clients`, each site's `capacity cost`, then each client's
        /// demand and the cost of serving all of it from every site.
        Warehouse = "warehouse",
        /// UflLib: `FILE: name`, `sites clients 0`, then each site's number, cost, and costs of service.
        UflLib = "ufllib",
        /// Holmberg, Rönnqvist and Yuan: `sites clients`, each site's `capacity cost`, the demands,
        /// then for each site the cost of serving all of each demand.
        Holmberg = "holmberg",
        /// Avella and Boccia: `sites clients`, demands, capacities, opening costs, then for each site
        /// the cost of a unit of each demand.
        Avella = "avella",
        /// OR-Library's set covering: `rows columns`, the columns' costs, then for each row a count
        /// and the columns that cover it.
        Scp = "scp",
    }
}
