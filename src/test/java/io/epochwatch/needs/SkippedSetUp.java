package io.epochwatch.needs;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.opentest4j.TestAbortedException;

/**
 * A JUnit extension for all test classes. If a {@code @BeforeAll} method aborts for missing data or
 * programs, it skips each test of the class with that reason. JUnit alone would drop the whole
 * class, and its tests would not be counted.
 */
public final class SkippedSetUp implements InvocationInterceptor, BeforeEachCallback {
  private static final ExtensionContext.Namespace STORE =
      ExtensionContext.Namespace.create(SkippedSetUp.class);
  private static final String REASON = "reason";

  @Override
  public void interceptBeforeAllMethod(
      Invocation<Void> setUp, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    try {
      proceedUnlessSkipped(setUp, context);
    } catch (TestAbortedException skipped) {
      context.getStore(STORE).put(REASON, skipped.getMessage());
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    String reason = reason(context);
    if (reason != null) {
      throw new TestAbortedException(reason);
    }
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> tidy, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    proceedUnlessSkipped(tidy, context);
  }

  private static void proceedUnlessSkipped(Invocation<Void> step, ExtensionContext context)
      throws Throwable {
    if (reason(context) == null) {
      step.proceed();
    } else {
      step.skip();
    }
  }

  private static @Nullable String reason(ExtensionContext context) {
    return context.getStore(STORE).get(REASON, String.class);
  }
}
