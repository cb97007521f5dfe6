package dev.crowfoot.testkit;

/** What answers a test's calls. */
public enum Backend {
  /** The emulator alone, or the real instance that {@code CROWFOOT_TEST_INSTANCE} names. */
  BARE,
  /** The strict Spanner, with the emulator behind it to run SQL. */
  STRICT,
  /** The strict Spanner with only the test's {@link Answer}s behind it. Needs no emulator. */
  SCRIPTED
}
