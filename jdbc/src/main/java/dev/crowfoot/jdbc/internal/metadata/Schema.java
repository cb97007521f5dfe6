package dev.crowfoot.jdbc.internal.metadata;

import dev.crowfoot.Database;
import dev.crowfoot.Dialect;
import dev.crowfoot.Row;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The database's catalog, as one call of {@link DatabaseMetaData} sees it. */
final class Schema {
  final Dialect dialect;
  final String catalog;
  private final Database database;
  private final boolean selected;

  /** Takes the catalogs that the caller named; if one is another database's, nothing matches. */
  Schema(Database database, String catalog, @Nullable String... wanted) {
    this.database = database;
    this.dialect = database.dialect();
    this.catalog = catalog;
    this.selected = Arrays.stream(wanted).allMatch(name -> matches(name, catalog));
  }

  private static boolean matches(@Nullable String wanted, String catalog) {
    return wanted == null
        || wanted.isEmpty()
        || wanted.equals("%")
        || wanted.replace("\\", "").equalsIgnoreCase(catalog);
  }

  List<Row> read(SchemaQuery query) {
    return selected ? query.run(database) : List.of();
  }
}
