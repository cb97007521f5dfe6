package dev.crowfoot;

/**
 * A column of a result, or a field of a struct.
 *
 * @param name the name, which may be empty and need not be unique
 * @param type the type of its values
 */
public record Column(String name, Type type) {
  // Written out because a record's own methods cost tens of milliseconds on first use.
  @Override
  public boolean equals(Object other) {
    return other instanceof Column that && name.equals(that.name) && type.equals(that.type);
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + type.hashCode();
  }

  @Override
  public String toString() {
    return name.isEmpty() ? type.toString() : name + " " + type;
  }
}
