package io.epochwatch.product;

import java.util.Objects;

/** How this program names itself in files, reports and requests. */
public final class Product {
  public static final String NAME = "Epochwatch";

  /** pom.xml's, by way of the jar's manifest. Classes that run outside the jar have none. */
  public static final String VERSION =
      Objects.requireNonNullElse(Product.class.getPackage().getImplementationVersion(), "dev");

  public static final String NAME_AND_VERSION = NAME + " " + VERSION;

  private Product() {}
}
