package io.epochwatch.needs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectUniqueId;

import io.epochwatch.Monitor;
import io.epochwatch.Tools;
import java.io.IOException;
import java.lang.reflect.Method;
import java.net.NetworkInterface;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.opentest4j.TestAbortedException;

/**
 * Runs a {@code @Test}, with its {@code @BeforeEach} and {@code @AfterEach}, in a JVM of its own in
 * a network namespace that has nothing but loopback. It is for programs that listen on every
 * interface and cannot be told otherwise, such as {@code str2str}.
 */
public final class PrivateNetwork implements InvocationInterceptor {
  private static final String INSIDE = "private.network";
  private static final String PASSED = "The test passed in its namespace.";

  /**
   * The command for a program that listens on every interface. Outside a namespace it fails before
   * the program starts.
   */
  public static ProcessBuilder listener(String program, Object... arguments) throws IOException {
    assertThat(Boolean.getBoolean(INSIDE)).as("the test is extended with PrivateNetwork").isTrue();
    for (NetworkInterface each : NetworkInterface.networkInterfaces().toList()) {
      assertThat(each.isLoopback() || !each.isUp()).as("%s is loopback or down", each).isTrue();
    }
    return Tools.command(program, arguments);
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> setUp, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    proceedOnlyInside(setUp);
  }

  @Override
  public void interceptAfterEachMethod(
      Invocation<Void> tidy, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    proceedOnlyInside(tidy);
  }

  @Override
  public void interceptTestMethod(
      Invocation<Void> test, ReflectiveInvocationContext<Method> method, ExtensionContext context)
      throws Throwable {
    proceedOnlyInside(test);
    if (!Boolean.getBoolean(INSIDE)) {
      runInside(context.getUniqueId());
    }
  }

  private static void proceedOnlyInside(Invocation<Void> step) throws Throwable {
    if (Boolean.getBoolean(INSIDE)) {
      step.proceed();
    } else {
      step.skip();
    }
  }

  private static void runInside(String testId) throws IOException, InterruptedException {
    Process probe = inNamespace(List.of("true")).redirectErrorStream(true).start();
    // Many containers forbid namespaces, and installing a package cannot change that, so CI may
    // skip this too.
    Prerequisite.PROGRAM.skipUnless(
        probe.waitFor() == 0, "unshare may not make a network namespace here", true);

    List<String> java = new ArrayList<>(Monitor.java(PrivateNetwork.class));
    java.add(1, "-D" + INSIDE + "=true");
    for (String property : List.of("shared", "programs")) {
      if (System.getProperty(property) != null) {
        java.add(1, "-D" + property + "=" + System.getProperty(property));
      }
    }
    java.add(testId);
    String output = Tools.run(inNamespace(java));
    Optional<String> skipped =
        output.lines().filter(line -> Prerequisite.namedBy(line).isPresent()).findFirst();
    if (skipped.isPresent()) {
      throw new TestAbortedException(skipped.get());
    }
    assertThat(output).contains(PASSED);
  }

  private static ProcessBuilder inNamespace(List<String> command) {
    String script = "\"$0\" link set lo up && exec \"$@\"";
    ProcessBuilder builder = Tools.command("unshare", "-rn", "sh", "-c", script, Tools.find("ip"));
    builder.command().addAll(command);
    return builder;
  }

  /** Runs the test with this unique id. Prints its outcome, and ends with 1 if it failed. */
  public static void main(String[] args) {
    List<Throwable> failures = new ArrayList<>();
    TestExecutionListener printer =
        new TestExecutionListener() {
          @Override
          public void executionFinished(TestIdentifier test, TestExecutionResult result) {
            if (result.getStatus() == TestExecutionResult.Status.FAILED) {
              failures.add(result.getThrowable().orElseThrow());
            } else if (test.isTest()) {
              System.out.println(result.getThrowable().map(Throwable::getMessage).orElse(PASSED));
            }
          }
        };
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request().selectors(selectUniqueId(args[0])).build(),
            printer);
    failures.forEach(failure -> failure.printStackTrace(System.out));
    System.exit(failures.isEmpty() ? 0 : 1);
  }
}
