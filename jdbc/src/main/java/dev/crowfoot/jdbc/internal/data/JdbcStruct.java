package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.Type;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.SQLException;
import java.sql.Struct;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A STRUCT value. */
public final class JdbcStruct implements Struct {
  private final dev.crowfoot.Struct struct;
  private final Dialect dialect;

  JdbcStruct(dev.crowfoot.Struct struct, Dialect dialect) {
    this.struct = struct;
    this.dialect = dialect;
  }

  /**
   * Makes a struct from a name such as {@code STRUCT<id INT64, name STRING>}. With the bare name
   * {@code STRUCT} the fields have no names and take their types from the values.
   */
  public static JdbcStruct create(String typeName, @Nullable Object[] attributes, Dialect dialect)
      throws SQLException {
    Type type = TypeNames.parse(typeName, dialect);
    if (type.code() != Type.Code.STRUCT) {
      throw SqlErrors.invalid("Expected a name such as STRUCT<id INT64>, but got " + typeName);
    }
    List<Column> fields = new ArrayList<>(type.fields());
    if (fields.isEmpty()) {
      for (Object attribute : attributes) {
        fields.add(new Column("", Arguments.typeOf(attribute, dialect)));
      }
    }
    if (fields.size() != attributes.length) {
      throw SqlErrors.invalid(
          typeName + " has " + fields.size() + " fields, but got " + attributes.length + " values");
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < attributes.length; i++) {
      values.add(Arguments.convert(attributes[i], fields.get(i).type()));
    }
    return new JdbcStruct(dev.crowfoot.Struct.of(fields, values), dialect);
  }

  dev.crowfoot.Struct struct() {
    return struct;
  }

  @Override
  public String getSQLTypeName() {
    return Type.struct(struct.fields()).name(dialect);
  }

  @Override
  public @Nullable Object[] getAttributes() {
    @Nullable Object[] attributes = new Object[struct.fields().size()];
    for (int i = 0; i < attributes.length; i++) {
      attributes[i] =
          Conversions.toJdbc(struct.values().get(i), struct.fields().get(i).type(), dialect);
    }
    return attributes;
  }

  @Override
  public @Nullable Object[] getAttributes(Map<String, Class<?>> types) {
    return getAttributes();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JdbcStruct that && struct.equals(that.struct);
  }

  @Override
  public int hashCode() {
    return struct.hashCode();
  }

  @Override
  public String toString() {
    return struct.toString();
  }
}
