-- Singers; it's the first table.
CREATE TABLE singer (
  id INT64 NOT NULL, /* why? */
  name STRING(40) -- may be null
) PRIMARY KEY (id);

/* By name. */
CREATE INDEX singer_name ON singer (name);
