package io.epochwatch.product;

import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import java.util.Objects;

/** How this program names itself in files, reports and requests. */
public final class Product {
  public static final String NAME = "Epochwatch";

  /** pom.xml's, by way of the jar's manifest. Classes that run outside the jar have none. */
  public static final String VERSION =
      Objects.requireNonNullElse(Product.class.getPackage().getImplementationVersion(), "dev");

  public static final String NAME_AND_VERSION = NAME + " " + VERSION;

  private Product() {}

  /**
   * What {@code --version} prints. A jar that was built outside a Git repository names no commit.
   */
  public static String nameVersionAndCommit() throws IOException {
    URL self = Objects.requireNonNull(Product.class.getResource("Product.class"));
    String commit =
        self.openConnection() instanceof JarURLConnection jar
            ? jar.getMainAttributes().getValue("Git-Commit")
            : null;
    return commit != null && commit.matches("[0-9a-f]+")
        ? NAME_AND_VERSION + " (commit " + commit + ")"
        : NAME_AND_VERSION;
  }
}
