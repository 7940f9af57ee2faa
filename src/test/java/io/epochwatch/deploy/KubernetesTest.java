package io.epochwatch.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.epochwatch.config.Config;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Namespace;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.apps.StatefulSet;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests the Kubernetes manifests that kustomize builds, without a cluster. */
class KubernetesTest {
  private static final Map<String, Class<?>> MODELS =
      Map.of(
          "Namespace", Namespace.class,
          "ConfigMap", ConfigMap.class,
          "Service", Service.class,
          "Deployment", Deployment.class,
          "StatefulSet", StatefulSet.class,
          "PodDisruptionBudget", PodDisruptionBudget.class);

  /** Fabric8's models keep unknown fields aside. This mapper refuses them. */
  private static final ObjectMapper STRICT =
      new ObjectMapper()
          .setAnnotationIntrospector(
              new JacksonAnnotationIntrospector() {
                @Override
                public Boolean hasAnySetter(Annotated member) {
                  return false;
                }
              });

  static List<String> overlays() {
    return List.of("k8s/overlays/demo", "k8s/overlays/production");
  }

  @ParameterizedTest
  @MethodSource("overlays")
  void everyFieldIsOneThatKubernetesKnows(String folder) throws Exception {
    Overlay overlay = Overlay.render(folder);
    for (JsonNode object : overlay.objects()) {
      if (!object.path("apiVersion").asText().equals("monitoring.coreos.com/v1")) {
        STRICT.treeToValue(object, MODELS.get(object.path("kind").asText()));
      }
    }
    JsonNode misspelt = overlay.named("epochwatch-serve", "Deployment").deepCopy();
    ((ObjectNode) Overlay.mainContainer(misspelt)).put("imagePolicy", "Always");
    assertThatThrownBy(() -> STRICT.treeToValue(misspelt, Deployment.class))
        .hasMessageContaining("imagePolicy");
  }

  @ParameterizedTest
  @MethodSource("overlays")
  void everyPodIsRestrictedAndBounded(String folder) throws Exception {
    Overlay overlay = Overlay.render(folder);
    assertThat(overlay.workloads())
        .isNotEmpty()
        .allSatisfy(
            workload -> {
              JsonNode pod = workload.at("/spec/template/spec/securityContext");
              JsonNode container = Overlay.mainContainer(workload);
              assertThat(pod.path("runAsNonRoot").asBoolean()).isTrue();
              assertThat(pod.at("/seccompProfile/type").asText()).isEqualTo("RuntimeDefault");
              assertThat(container.at("/securityContext/allowPrivilegeEscalation").asBoolean(true))
                  .isFalse();
              assertThat(Documents.texts(container.at("/securityContext/capabilities/drop")))
                  .contains("ALL");
              assertThat(Documents.textsByKey(container.at("/resources/requests")))
                  .containsKeys("cpu", "memory");
              assertThat(container.has("readinessProbe")).isTrue();
            });
  }

  @ParameterizedTest
  @MethodSource("overlays")
  void selectorsFindWhatTheyAreMeantFor(String folder) throws Exception {
    Overlay overlay = Overlay.render(folder);
    for (String role : List.of("epochwatch-ingest", "epochwatch-process", "epochwatch-serve")) {
      assertThat(
              pods(
                  overlay,
                  overlay.named(role, "PodDisruptionBudget").at("/spec/selector/matchLabels")))
          .containsExactly(role);
      assertThat(
              pods(
                  overlay,
                  overlay
                      .named(role, "Deployment", "StatefulSet")
                      .at("/spec/selector/matchLabels")))
          .containsExactly(role);
    }
    assertThat(pods(overlay, overlay.named("epochwatch", "Service").at("/spec/selector")))
        .containsExactly("epochwatch-serve");
    JsonNode monitored =
        overlay.named("epochwatch", "ServiceMonitor").at("/spec/selector/matchLabels");
    assertThat(overlay.ofKind("Service"))
        .filteredOn(service -> matches(monitored, service))
        .flatMap(service -> pods(overlay, service.at("/spec/selector")))
        .containsExactlyInAnyOrder("epochwatch-ingest", "epochwatch-process", "epochwatch-serve");
  }

  @ParameterizedTest
  @MethodSource("overlays")
  void everyAlertHasTheNamespaceByWhichTheOperatorRoutes(String folder) throws Exception {
    JsonNode rules = Overlay.render(folder).named("epochwatch", "PrometheusRule");
    assertThat(rules.findParents("alert"))
        .isNotEmpty()
        .allSatisfy(
            alert ->
                assertThat(alert.at("/labels/namespace"))
                    .isEqualTo(rules.requiredAt("/metadata/namespace")));
  }

  @ParameterizedTest
  @MethodSource("overlays")
  void theRulesArriveUnchanged(String folder) throws Exception {
    Overlay overlay = Overlay.render(folder);
    assertThat(overlay.named("epochwatch", "PrometheusRule").get("spec"))
        .isEqualTo(Documents.read(Rules.SOURCE).get("spec"));
  }

  @Test
  void theProductionConfigurationLoadsAndOnlyTheIngesterHasTheCastersPassword(@TempDir Path folder)
      throws Exception {
    Overlay overlay = Overlay.render("k8s/overlays/production");
    var secrets =
        Map.of(
            "epochwatch-http",
            Map.of("token", "t0ken"),
            "epochwatch-casters",
            Map.of("main", "pa55"));
    String file = "/etc/epochwatch/epochwatch.yaml";
    try (LocalCluster cluster = new LocalCluster(folder)) {
      Container ingest = overlay.container("epochwatch-ingest", secrets);
      cluster.install(ingest);
      Config config = Config.load(cluster.path(ingest, file), List.of(), null, null);
      assertThat(config.patterns().get(0).server().credentials().password()).isEqualTo("pa55");

      for (String role : List.of("epochwatch-process", "epochwatch-serve")) {
        Container container = overlay.container(role, secrets);
        cluster.install(container);
        assertThat(container.files()).doesNotContainValue("pa55");
        assertThat(Config.loadWithoutSources(cluster.path(container, file)).http().token().value())
            .isEqualTo("t0ken");
      }
    }
  }

  /** The rights for {@code --settle} would make a processor an administrator of the cluster. */
  @ParameterizedTest
  @CsvSource({"demo, true", "production, false"})
  void onlyTheDemosProcessorSettlesTransactions(String overlay, boolean settles) throws Exception {
    JsonNode process =
        Overlay.render("k8s/overlays/" + overlay).named("epochwatch-process", "StatefulSet");
    List<String> arguments = Documents.texts(Overlay.mainContainer(process).required("args"));
    assertThat(arguments.contains("--settle")).isEqualTo(settles);
  }

  private static List<String> pods(Overlay overlay, JsonNode selector) {
    return overlay.workloads().stream()
        .filter(workload -> matches(selector, workload.at("/spec/template")))
        .map(Overlay::name)
        .toList();
  }

  private static boolean matches(JsonNode selector, JsonNode object) {
    return Documents.textsByKey(object.at("/metadata/labels"))
        .entrySet()
        .containsAll(Documents.textsByKey(selector).entrySet());
  }
}
