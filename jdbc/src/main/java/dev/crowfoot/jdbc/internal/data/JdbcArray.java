package dev.crowfoot.jdbc.internal.data;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.Settings;
import dev.crowfoot.Type;
import dev.crowfoot.Value;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import java.sql.Array;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** An ARRAY value, held in the core's classes. */
public final class JdbcArray implements Array {
  private final Type elementType;
  private final Dialect dialect;

  /** Null for the NULL array, which Google's driver lets {@code createArrayOf} make. */
  private final @Nullable List<?> elements;

  private boolean freed;

  JdbcArray(Type elementType, @Nullable List<?> elements, Dialect dialect) {
    this.elementType = elementType;
    this.elements = elements;
    this.dialect = dialect;
  }

  /** Makes an array of the named type from a Java array, converting each element. */
  public static JdbcArray create(String typeName, @Nullable Object elements, Dialect dialect)
      throws SQLException {
    Type type = TypeNames.parse(typeName, dialect);
    if (type.code() == Type.Code.UNKNOWN || type.code() == Type.Code.ARRAY) {
      throw SqlErrors.invalid("An array cannot have elements of type " + typeName);
    }
    if (elements == null) {
      return new JdbcArray(type, null, dialect);
    }
    List<@Nullable Object> converted = Arguments.elements(elements, type);
    for (Object element : converted) {
      if (element instanceof dev.crowfoot.Struct struct && type.fields().isEmpty()) {
        type = Type.struct(struct.fields());
      }
    }
    return new JdbcArray(type, converted, dialect);
  }

  /** Returns one of our arrays as it is, and copies any other. */
  static JdbcArray adopt(Array array, Dialect dialect) throws SQLException {
    return array instanceof JdbcArray ours
        ? ours
        : create(array.getBaseTypeName(), array.getArray(), dialect);
  }

  Type type() {
    return Type.array(elementType);
  }

  List<?> elements() throws SQLException {
    checkNotFreed();
    return elements == null ? List.of() : elements;
  }

  Value toValue() throws SQLException {
    checkNotFreed();
    boolean proto = elementType.code() == Type.Code.PROTO;
    if ((proto || elementType.code() == Type.Code.ENUM) && elementType.protoName().isEmpty()) {
      // Only protobuf objects know the full name of their type. Spanner converts the raw forms.
      return elements().stream().anyMatch(Arguments::isProtobuf)
          ? Value.of(elements)
          : Value.of(Type.array(proto ? Type.BYTES : Type.INT64), elements);
    }
    return Value.of(type(), elements);
  }

  private void checkNotFreed() throws SQLException {
    if (freed) {
      throw SqlErrors.closed("array");
    }
  }

  @Override
  public String getBaseTypeName() throws SQLException {
    checkNotFreed();
    // As in Google's driver, these names are the same in both dialects.
    return switch (elementType.code()) {
      case PG_JSONB -> "JSONB";
      case PG_OID -> "INT64";
      default -> elementType.code().name();
    };
  }

  @Override
  public int getBaseType() throws SQLException {
    checkNotFreed();
    return JdbcTypes.vendorNumber(elementType);
  }

  @Override
  public @Nullable Object getArray() throws SQLException {
    return getArray(1, Integer.MAX_VALUE);
  }

  @Override
  public @Nullable Object getArray(Map<String, Class<?>> types) throws SQLException {
    return getArray();
  }

  @Override
  public @Nullable Object getArray(long position, int count) throws SQLException {
    List<?> slice = slice(position, count);
    if (elements == null) {
      return null;
    }
    Class<?> component = JdbcTypes.javaClass(elementType);
    @Nullable Object[] values = new Object[slice.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = Conversions.toJdbc(slice.get(i), elementType, dialect);
      // PostgreSQL's numeric has a NaN, and the caller's protobuf objects stay as they were given.
      if (values[i] != null && !component.isInstance(values[i])) {
        component =
            JdbcTypes.isNumber(elementType) && values[i] instanceof Number
                ? Number.class
                : Object.class;
      }
    }
    Object typed = java.lang.reflect.Array.newInstance(component, values.length);
    System.arraycopy(values, 0, typed, 0, values.length);
    return typed;
  }

  @Override
  public @Nullable Object getArray(long position, int count, Map<String, Class<?>> types)
      throws SQLException {
    return getArray(position, count);
  }

  @Override
  public ResultSet getResultSet() throws SQLException {
    return getResultSet(1, Integer.MAX_VALUE);
  }

  @Override
  public ResultSet getResultSet(Map<String, Class<?>> types) throws SQLException {
    return getResultSet();
  }

  @Override
  public ResultSet getResultSet(long position, int count) throws SQLException {
    List<List<?>> rows = new ArrayList<>();
    for (Object element : slice(position, count)) {
      rows.add(Arrays.asList(position + rows.size(), element));
    }
    List<Column> columns =
        List.of(new Column("INDEX", Type.INT64), new Column("VALUE", elementType));
    return JdbcResultSet.of(
        columns,
        rows,
        new ResultContext(dialect, "", Settings.UNKNOWN_LENGTH.defaultValue()),
        null);
  }

  @Override
  public ResultSet getResultSet(long position, int count, Map<String, Class<?>> types)
      throws SQLException {
    return getResultSet(position, count);
  }

  private List<?> slice(long position, int count) throws SQLException {
    List<?> all = elements();
    int from = Positions.offset(position, all.size());
    return all.subList(from, Positions.endAtMost(from, count, all.size()));
  }

  @Override
  public void free() {
    freed = true;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof JdbcArray that && comparable().equals(that.comparable());
  }

  @Override
  public int hashCode() {
    return comparable().hashCode();
  }

  /** A struct compares byte arrays by content, at any depth. */
  private dev.crowfoot.Struct comparable() {
    return dev.crowfoot.Struct.of(
        List.of(new Column("", type())), Collections.singletonList(elements));
  }

  /** Returns the elements in braces, which is what SQL tools show in a cell. */
  @Override
  public String toString() {
    if (elements == null) {
      return "null";
    }
    StringJoiner text = new StringJoiner(",", "{", "}");
    for (Object element : elements) {
      text.add(
          element instanceof byte[] bytes
              ? Base64.getEncoder().encodeToString(bytes)
              : String.valueOf(Conversions.toJdbc(element, elementType, dialect)));
    }
    return text.toString();
  }
}
