package dev.crowfoot;

import dev.crowfoot.internal.error.Errors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A STRUCT: typed fields in order. Its values are checked when it becomes a {@code Value}. */
public final class Struct {
  private final List<Column> fields;
  private final List<@Nullable Object> values;

  private Struct(List<Column> fields, List<@Nullable Object> values) {
    this.fields = fields;
    this.values = values;
  }

  /** Returns a struct with one value, or null, for each field. */
  public static Struct of(List<Column> fields, List<?> values) {
    if (fields.size() != values.size()) {
      throw Errors.invalid(
          "The struct has " + fields.size() + " fields but " + values.size() + " values");
    }
    return new Struct(List.copyOf(fields), Collections.unmodifiableList(new ArrayList<>(values)));
  }

  /** Returns the names and types of the fields. */
  public List<Column> fields() {
    return fields;
  }

  /** Returns the values in the order of the fields. */
  public List<@Nullable Object> values() {
    return values;
  }

  /** Compares fields and values. Byte arrays are compared by content. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Struct that
        && fields.equals(that.fields)
        && Objects.deepEquals(asArrays(values), asArrays(that.values));
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(new Object[] {fields, asArrays(values)});
  }

  @Override
  public String toString() {
    return Arrays.deepToString((Object[]) asArrays(values));
  }

  private static Object asArrays(List<?> list) {
    Object[] array = list.toArray();
    for (int i = 0; i < array.length; i++) {
      if (array[i] instanceof List<?> inner) {
        array[i] = asArrays(inner);
      }
    }
    return array;
  }
}
