package dev.crowfoot.jdbc;

import dev.crowfoot.jdbc.internal.data.JdbcTypes;
import java.sql.SQLType;

/**
 * The types that {@link java.sql.Types} lacks, for {@code setObject} and {@code setNull}. Their
 * numbers are those of Google's driver.
 */
public enum SpannerType implements SQLType {
  /** A JSON document. On a PostgreSQL database it is sent as {@code jsonb}. */
  JSON(JdbcTypes.JSON),
  /** PostgreSQL's {@code jsonb}. */
  PG_JSONB(JdbcTypes.PG_JSONB),
  /** A protobuf message, or its bytes. */
  PROTO(JdbcTypes.PROTO),
  /** A protobuf enum, or its number. */
  ENUM(JdbcTypes.ENUM),
  /** A value of Spanner's own UUID type. */
  UUID(JdbcTypes.UUID);

  private final int number;

  SpannerType(int number) {
    this.number = number;
  }

  @Override
  public String getName() {
    return name();
  }

  @Override
  public String getVendor() {
    return "dev.crowfoot";
  }

  @Override
  public Integer getVendorTypeNumber() {
    return number;
  }
}
