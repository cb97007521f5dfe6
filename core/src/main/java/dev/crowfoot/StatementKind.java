package dev.crowfoot;

/** What a statement does, judged from its text alone. */
public enum StatementKind {
  /** A query, or any text that the driver does not know. */
  QUERY,
  /** An INSERT, UPDATE or DELETE that gives a count. */
  DML,
  /** DML with {@code THEN RETURN} or {@code RETURNING}, which gives rows and a count. */
  DML_RETURNING,
  /** A change of the schema. */
  DDL,
  /** A statement that the driver carries out, such as {@code BEGIN} or {@code SET}. */
  CLIENT
}
