package io.epochwatch.cli.monitor;

import io.epochwatch.anubis.live.PeriodicReports;
import io.epochwatch.cli.lifetime.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.config.KafkaSection;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.ingest.ConfiguredStations;
import io.epochwatch.ingest.Ingester;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.StatusFollower;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.DataDirectory;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.history.HistoryFollower;
import io.epochwatch.kafka.history.LegacyEventReader;
import io.epochwatch.kafka.monitoring.ClusterMonitor;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.kafka.transaction.HangingTransactionMonitor;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.process.NetworkStage;
import io.epochwatch.process.StationStage;
import io.epochwatch.process.StreamProcessor;
import io.epochwatch.serve.ConsoleReporter;
import io.epochwatch.serve.Endpoints;
import io.epochwatch.serve.Probes;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.serve.metrics.Metrics;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.notify.Notifier;
import io.epochwatch.serve.notify.WebhookClient;
import java.io.IOException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Starts roles in one process. They share its Kafka, its meters and its HTTP port. */
final class Roles {
  /** Only one process can run on an embedded broker's directory, so one name serves them all. */
  private static final String EMBEDDED_INSTANCE = "embedded";

  private static final int RECENT_EVENTS = 2_000;

  private final Config config;
  private final ServiceLifecycle lifetime;
  private final Metrics metrics;
  private final boolean servesStations;
  private final KafkaProgress kafkaProgress = new KafkaProgress();
  private final Network network = new Network(InstantSource.system(), kafkaProgress);
  private final Probes probes = new Probes(kafkaProgress::stalledPartitions);
  private final List<WebhookClient> webhooks;
  private volatile boolean started;
  private @Nullable KafkaSettings kafka;
  private @Nullable String instanceId;
  private @Nullable ClusterMonitor watch;

  private Roles(Config config, ServiceLifecycle lifetime, boolean servesStations) {
    this.config = config;
    this.lifetime = lifetime;
    this.servesStations = servesStations;
    // Created now, so that an unreadable certificate file is reported before the wait for Kafka.
    webhooks =
        servesStations
            ? config.notifications().entries().stream().map(WebhookClient::new).toList()
            : List.of();
    metrics =
        lifetime.own(
            servesStations
                ? new Metrics(kafkaProgress, network, config.http().perSatelliteMetrics())
                : new Metrics(kafkaProgress));
    probes.awaited("the start", () -> started);
  }

  /** Prepares a process that will call {@link #serve}. */
  static Roles withServe(Config config, ServiceLifecycle lifetime) {
    return new Roles(config, lifetime, true);
  }

  /** Prepares a process that only ingests or processes, and so has no API and no status page. */
  static Roles withoutServe(Config config, ServiceLifecycle lifetime) {
    return new Roles(config, lifetime, false);
  }

  /** Opens the HTTP port and returns its URL. It comes first, so that a busy one costs no wait. */
  String listen(HttpSettings settings) {
    return lifetime
        .own(
            servesStations
                ? Endpoints.full(settings, metrics, network, probes)
                : Endpoints.bare(settings, metrics, probes))
        .url();
  }

  /** Uses an external cluster. */
  void connect(KafkaOptions options) {
    String servers = options.servers(config.kafka());
    if (servers == null) {
      throw new BadInputException(
          "a role needs --kafka SERVERS, or kafka.servers in the configuration; 'epochwatch run'"
              + " has a broker of its own");
    }
    KafkaSettings settings = options.settings(servers, config.kafka());
    lifetime.abandonOnSignal(() -> use(settings));
  }

  /** Starts the embedded broker and uses it. */
  void embed(Path dataDirectory, @Nullable Integer port, String prefix) {
    KafkaSection section = config.kafka();
    int ownPort = Objects.requireNonNullElse(section.port(), EmbeddedBroker.DEFAULT_PORT);
    EmbeddedBroker broker =
        lifetime.own(EmbeddedBroker.start(dataDirectory, port == null ? ownPort : port));
    lifetime.checkEachSecond(broker::requireRoom);
    instanceId = EMBEDDED_INSTANCE;
    KafkaSettings settings =
        new KafkaSettings(
            broker.servers(),
            prefix,
            section.clientProperties(),
            section.partitions(),
            1,
            section.retention(),
            Objects.requireNonNullElse(
                section.diskCapBytes(), EmbeddedBroker.DEFAULT_DISK_CAP_BYTES));
    boolean undecided = section.partitions() == null && !broker.hasTopics(settings);
    use(undecided ? settings.withPartitions(EmbeddedBroker.DEFAULT_PARTITIONS) : settings);
    settle(HangingTransactionRepair.Scope.WHOLE_CLUSTER);
  }

  /** From now on, finishes the transactions that a broker leaves open. */
  void settle(HangingTransactionRepair.Scope scope) {
    probes.vital(
        "the watch for open transactions",
        lifetime.own(new HangingTransactionMonitor(kafka(), scope))::isAlive);
  }

  KafkaSettings kafka() {
    return Objects.requireNonNull(kafka);
  }

  void ingest(ConfiguredStations catalog) {
    Ingester ingester =
        lifetime.own(new Ingester(catalog, kafka(), instanceId, metrics.registry()));
    probes.vital("a thread of the ingester", ingester::isAlive);
    probes.awaited("the ingester's share of the stations", ingester::isReady);
  }

  void process(Path dataDirectory) throws IOException {
    if (instanceId == null) {
      lifetime.own(DataDirectory.open(dataDirectory));
    }
    StreamProcessor processor =
        lifetime.own(
            StationStage.start(
                kafka(),
                dataDirectory.resolve("state"),
                instanceId,
                metrics.registry(),
                lifetime::fail));
    probes.vital("the processor", processor::isAlive);
    probes.awaited("the processor's partitions and their state", processor::isReady);
    ClusterMonitor progress = progress();
    probes.awaited(
        "partitions that stand still", () -> !progress.isStalled(StreamsApplication.STATIONS));
    // It fails neither probe: the stations are watched without it.
    StreamProcessor networkStage =
        lifetime.own(
            NetworkStage.start(
                kafka(), dataDirectory.resolve("state"), instanceId, metrics.registry()));
    progress.followRestores(processor::restoring);
    progress.followRestores(networkStage::restoring);
  }

  void serve() {
    ClusterMonitor cluster = progress();
    TopicFollower statuses = awaited("statuses", StatusFollower.follow(kafka(), network::status));
    TopicFollower incidents =
        awaited(
            "incidents",
            TopicFollower.follow(kafka(), Topic.INCIDENTS, TopicFollower.ALL, this::takeIncidents));
    vital("events", TopicFollower.ofEvents(kafka(), RECENT_EVENTS, network::event));
    TopicFollower history =
        awaited("history", HistoryFollower.follow(kafka(), network.history()::take));
    // Readiness does not wait for an earlier release's summaries: they lie among millions of slips.
    lifetime.own(LegacyEventReader.read(kafka(), network.history()::importSummaries));
    kafkaProgress.serving(
        new KafkaProgress.ServeClients(
            cluster, statuses, incidents, history, kafka().id(StreamsApplication.STATIONS)));
    if (!webhooks.isEmpty()) {
      Notifier notifier =
          lifetime.own(new Notifier(webhooks, network, kafkaProgress, metrics.registry()));
      OwnedTable table =
          new OwnedTable(
              kafka(),
              Topic.NOTIFICATIONS,
              Topic.NOTIFY_GROUP,
              instanceId,
              notifier,
              lifetime::fail);
      probes.vital("the sender of notifications", lifetime.own(table)::isAlive);
    }
  }

  private void takeIncidents(ConsumerRecord<String, byte[]> record) {
    if (record.value() != null) {
      network.incidents().take(record.value(), record.timestamp());
    }
  }

  /** Writes the periodic reports, if the configuration asks for any. */
  void writeReports() {
    ReportsSection section = config.reports();
    if (section != null) {
      probes.vital(
          "the writer of reports", lifetime.own(new PeriodicReports(kafka(), section))::isAlive);
    }
  }

  /** Tells of the events from now on. */
  void narrate(ConsoleReporter narrator) throws InterruptedException {
    network.incidents().listen(narrator::tell);
    TopicFollower feed = vital("news", TopicFollower.ofEvents(kafka(), 0, narrator::tell));
    while (!feed.isCaughtUp() && !lifetime.isEnding()) {
      Thread.sleep(10);
    }
  }

  /** Runs until a signal or a failure, and returns the exit status. */
  int await() throws InterruptedException {
    started = true;
    lifetime.await();
    return ExitStatus.DONE;
  }

  private void use(KafkaSettings settings) {
    kafka = settings.withPartitions(Topics.ensure(settings));
    ClusterMonitor own =
        lifetime.own(
            new ClusterMonitor(
                kafka, ClusterMonitor.STALL_TIMEOUT, metrics.registry(), lifetime::fail));
    probes.vital("the watch on Kafka", own::isAlive);
    kafkaProgress.connected(own);
    watch = own;
  }

  private ClusterMonitor progress() {
    Objects.requireNonNull(watch).followProgress();
    return watch;
  }

  /** Owns a feed whose death fails liveness. */
  private TopicFollower vital(String records, TopicFollower feed) {
    probes.vital("the reader of " + records, lifetime.own(feed)::isAlive);
    return feed;
  }

  /** The same, and the process is not ready before the feed has caught up. */
  private TopicFollower awaited(String records, TopicFollower feed) {
    probes.awaited("the stored " + records, feed::isCaughtUp);
    return vital(records, feed);
  }
}
