package io.epochwatch.product;

import java.util.Objects;

/** How this program names itself in files, reports and requests. */
public final class Product {
  public static final String NAME = "Epochwatch";

  /** From the jar's manifest. */
  public static final String VERSION =
      Objects.requireNonNullElse(Product.class.getPackage().getImplementationVersion(), "dev");

  private Product() {}
}
