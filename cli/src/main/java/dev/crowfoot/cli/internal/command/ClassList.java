package dev.crowfoot.cli.internal.command;

import java.io.File;

/**
 * The list of loaded classes that the launcher has the JVM write until there is an archive for
 * class-data sharing. Only a run that did real work gives a list worth making the archive from.
 */
final class ClassList {
  private static final String LOADED = "crowfoot.classes.loaded";
  private static final String KEEP = "crowfoot.classes.keep";

  private ClassList() {}

  static void keep() {
    String loaded = System.getProperty(LOADED);
    String keep = System.getProperty(KEEP);
    if (loaded != null && keep != null && !new File(loaded).renameTo(new File(keep))) {
      discard();
    }
  }

  static void discard() {
    String loaded = System.getProperty(LOADED);
    if (loaded != null) {
      new File(loaded).delete();
    }
  }
}
