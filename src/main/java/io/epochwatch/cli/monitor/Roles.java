package io.epochwatch.cli.monitor;

import io.epochwatch.anubis.live.PeriodicReports;
import io.epochwatch.cli.lifecycle.ServiceLifecycle;
import io.epochwatch.cli.option.KafkaOptions;
import io.epochwatch.config.Config;
import io.epochwatch.config.KafkaSection;
import io.epochwatch.config.ReportsSection;
import io.epochwatch.failure.BadInputException;
import io.epochwatch.ingest.ConfiguredStations;
import io.epochwatch.ingest.Ingester;
import io.epochwatch.kafka.BootstrapNames;
import io.epochwatch.kafka.KafkaSettings;
import io.epochwatch.kafka.RefusedEdits;
import io.epochwatch.kafka.StatusFollower;
import io.epochwatch.kafka.StreamsApplication;
import io.epochwatch.kafka.Topic;
import io.epochwatch.kafka.TopicFollower;
import io.epochwatch.kafka.Topics;
import io.epochwatch.kafka.broker.DataDirectory;
import io.epochwatch.kafka.broker.EmbeddedBroker;
import io.epochwatch.kafka.history.HistoryTopics;
import io.epochwatch.kafka.history.LegacyEventReader;
import io.epochwatch.kafka.monitoring.ClusterMonitor;
import io.epochwatch.kafka.owned.OwnedTable;
import io.epochwatch.kafka.silence.SilenceTopic;
import io.epochwatch.kafka.transaction.HangingTransactionMonitor;
import io.epochwatch.kafka.transaction.HangingTransactionRepair;
import io.epochwatch.output.ExitStatus;
import io.epochwatch.process.CoordinateStage;
import io.epochwatch.process.NetworkStage;
import io.epochwatch.process.StationStage;
import io.epochwatch.process.StreamProcessor;
import io.epochwatch.serve.ConsoleReporter;
import io.epochwatch.serve.Endpoints;
import io.epochwatch.serve.Probes;
import io.epochwatch.serve.history.DailySumsWriter;
import io.epochwatch.serve.http.HttpServer;
import io.epochwatch.serve.http.HttpSettings;
import io.epochwatch.serve.metrics.Metrics;
import io.epochwatch.serve.network.Network;
import io.epochwatch.serve.network.StationCondition;
import io.epochwatch.serve.network.StationView;
import io.epochwatch.serve.notify.Notifier;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the roles of the monitor (ingest, process and serve) in one process, and connects them to
 * the Kafka cluster, metrics, probes and HTTP port that they share. Each long-running command calls
 * the methods for the roles that it runs.
 */
final class Roles {
  private static final Logger LOG = LoggerFactory.getLogger(Roles.class);

  /**
   * The instance id on an embedded broker. It can be fixed, since only one process can use the
   * broker's directory.
   */
  private static final String EMBEDDED_INSTANCE = "embedded";

  /**
   * How many stored events are read back at the start, so that the status page's lists are not
   * empty.
   */
  private static final int RECENT_EVENTS = 2_000;

  private final Config config;
  private final ServiceLifecycle lifecycle;
  private final Metrics metrics;
  private final boolean servesStations;
  private final KafkaProgress kafkaProgress = new KafkaProgress();
  private final Network network = new Network(InstantSource.system(), kafkaProgress);
  private final Probes probes = new Probes(kafkaProgress::stalledPartitions);
  private final ConfigReloader reloader;
  private final Notifications notifications;
  private final Runnable startNotifications;
  private @Nullable String urlForOtherMachines;
  private volatile boolean started;
  private final RefusedEdits refusalsOfIngesters = new RefusedEdits();
  private @Nullable String ownRefusal;
  private @Nullable Ingester ownIngester;
  private @Nullable KafkaSettings kafka;
  private @Nullable String instanceId;
  private @Nullable ClusterMonitor clusterMonitor;

  private Roles(Config config, ServiceLifecycle lifecycle, boolean servesStations) {
    this.config = config;
    this.lifecycle = lifecycle;
    this.servesStations = servesStations;

    metrics =
        lifecycle.own(
            servesStations
                ? new Metrics(kafkaProgress, network, config.http().perSatelliteMetrics())
                : new Metrics(kafkaProgress));
    probes.requireReady("the start", () -> started);
    reloader =
        new ConfigReloader(
            config,
            () -> config.reload(ownIngester != null),
            ManagementFactory.getRuntimeMXBean().getStartTime(),
            metrics.registry(),
            this::editTried);
    notifications =
        new Notifications(
            network, kafkaProgress, metrics.registry(), this::monitorWorks, this::joinNotifiers);
    // Prepared now, so that a missing secret or certificate is reported before the wait for Kafka.
    startNotifications = servesStations ? notifications.prepare(config) : () -> {};
  }

  /** Prepares a process that will call {@link #serve}. */
  static Roles withServe(Config config, ServiceLifecycle lifecycle) {
    return new Roles(config, lifecycle, true);
  }

  /** Prepares a process that only ingests or processes, and so has no API and no status page. */
  static Roles withoutServe(Config config, ServiceLifecycle lifecycle) {
    return new Roles(config, lifecycle, false);
  }

  /**
   * Opens the HTTP port and returns its URL. Call it first, so that a port in use is reported
   * before the wait for Kafka.
   */
  String listen(HttpSettings settings) {
    HttpServer server =
        lifecycle.own(
            servesStations
                ? Endpoints.withStations(settings, metrics, network, probes)
                : Endpoints.withoutStations(settings, metrics, probes));
    if (settings.exposureWarning() != null) {
      LOG.warn("{}", settings.exposureWarning());
    }
    urlForOtherMachines = server.urlForOtherMachines();
    return server.url();
  }

  /** Prints where the status page and the metrics can be opened. */
  void printAddresses(PrintWriter out, String url) {
    out.println("Status page  " + url + "/");
    String outside =
        config.http().publicUrl() != null ? config.http().publicUrl() : urlForOtherMachines;
    if (outside != null) {
      out.println("             " + outside + "/ from other machines");
    }
    out.println("Metrics      " + url + "/metrics");
  }

  /** Connects to an external Kafka cluster, once its name resolves. */
  void connect(KafkaOptions options) throws InterruptedException {
    String servers = options.servers(config.kafka());
    if (servers == null) {
      throw new BadInputException(
          "a role needs --kafka SERVERS, or kafka.servers in the configuration; 'epochwatch run'"
              + " has a broker of its own");
    }
    KafkaSettings settings = options.settings(servers, config.kafka());
    lifecycle.abandonOnSignal(
        () -> {
          BootstrapNames.await(settings);
          use(settings);
        });
  }

  /** Starts the embedded broker and uses it. */
  void startEmbeddedBroker(Path dataDirectory, @Nullable Integer port, String prefix) {
    KafkaSection section = config.kafka();
    int ownPort = Objects.requireNonNullElse(section.port(), EmbeddedBroker.DEFAULT_PORT);
    EmbeddedBroker broker =
        lifecycle.own(
            EmbeddedBroker.start(
                dataDirectory, port == null ? ownPort : port, section.diskCapBytes()));
    lifecycle.checkEachSecond(broker::requireRoom);
    instanceId = EMBEDDED_INSTANCE;
    KafkaSettings settings =
        new KafkaSettings(
            broker.servers(),
            prefix,
            section.clientProperties(),
            section.partitions(),
            1,
            section.retention(),
            broker.diskCapBytes());
    boolean undecided = section.partitions() == null && !broker.hasTopics(settings);
    use(undecided ? settings.withPartitions(EmbeddedBroker.DEFAULT_PARTITIONS) : settings);
    settle(HangingTransactionRepair.Scope.WHOLE_CLUSTER);
  }

  /** Starts the background repair of hanging transactions. */
  void settle(HangingTransactionRepair.Scope scope) {
    probes.requireAlive(
        "the watch for open transactions",
        lifecycle.own(new HangingTransactionMonitor(kafka(), scope))::isAlive);
  }

  KafkaSettings kafka() {
    return Objects.requireNonNull(kafka);
  }

  void ingest(ConfiguredStations configuredStations) {
    Ingester ingester =
        lifecycle.own(new Ingester(configuredStations, kafka(), instanceId, metrics.registry()));
    probes.requireAlive("a thread of the ingester", ingester::isAlive);
    probes.requireReady("the ingester's share of the stations", ingester::isReady);
    ownIngester = ingester;
    if (!configuredStations.config().hasSources()) {
      LOG.info("no station is configured yet; an edit of the file applies without a restart");
    }
    reloader.subscribe(
        edited -> {
          ConfiguredStations next = configuredStations.edited(edited);
          return () -> ingester.reconfigure(next);
        });
  }

  void process(Path dataDirectory) throws IOException {
    if (instanceId == null) {
      lifecycle.own(DataDirectory.open(dataDirectory));
    }
    Path state = dataDirectory.resolve("state");
    StreamProcessor processor =
        lifecycle.own(
            StationStage.start(kafka(), state, instanceId, metrics.registry(), lifecycle::fail));
    probes.requireAlive("the processor", processor::isAlive);
    probes.requireReady("the processor's partitions and their state", processor::isReady);
    ClusterMonitor progress = progress();
    probes.requireReady(
        "partitions that stand still", () -> !progress.isStalled(StreamsApplication.STATIONS));
    // The later stages are in neither probe, because stations are still checked without them.
    List<StreamProcessor> stages =
        List.of(
            processor,
            lifecycle.own(NetworkStage.start(kafka(), state, instanceId, metrics.registry())),
            lifecycle.own(CoordinateStage.start(kafka(), state, instanceId, metrics.registry())));
    stages.forEach(stage -> progress.followRestores(stage::restoring));
    lifecycle.<AutoCloseable>own(() -> stages.forEach(StreamProcessor::beginClose));
  }

  void serve() {
    ClusterMonitor cluster = progress();
    TopicFollower statuses =
        requireReady("statuses", StatusFollower.follow(kafka(), network::status));
    TopicFollower incidents =
        requireReady(
            "incidents",
            TopicFollower.follow(kafka(), Topic.INCIDENTS, TopicFollower.ALL, this::takeIncidents));
    requireAlive("events", TopicFollower.ofEvents(kafka(), RECENT_EVENTS, network::event));
    TopicFollower history =
        requireReady("history", HistoryTopics.followHours(kafka(), network.history()::take));
    TopicFollower historyDays =
        requireReady("daily sums", HistoryTopics.followDays(kafka(), network.history()::takeDay));
    lifecycle.own(DailySumsWriter.start(kafka(), network.history()));
    // Readiness does not wait for an earlier release's summaries: they lie among millions of slips.
    lifecycle.own(LegacyEventReader.read(kafka(), network.history()::importSummaries));
    TopicFollower coordinates =
        requireReady(
            "coordinates",
            TopicFollower.follow(
                kafka(), Topic.COORDINATE_SERIES, TopicFollower.ALL, this::takeCoordinates));
    TopicFollower silences =
        requireReady("silences", SilenceTopic.follow(kafka(), network.silences()));
    kafkaProgress.serving(
        new KafkaProgress.ServeClients(
            cluster,
            statuses,
            incidents,
            history,
            historyDays,
            coordinates,
            silences,
            kafka().id(StreamsApplication.STATIONS)));
    probes.requireAlive("the sender of notifications", lifecycle.own(notifications)::isAlive);
    startNotifications.run();
    reloader.subscribe(notifications::prepare);
  }

  /** Also shows the edits that ingesters in other processes refuse. */
  void followIngesters() {
    requireAlive("refused edits", refusalsOfIngesters.follow(kafka()));
  }

  private void editTried(@Nullable String refusal) {
    ownRefusal = refusal;
    if (ownIngester != null && !servesStations) {
      ownIngester.reportRefusedEdit(refusal);
    }
  }

  private void pollForEdits() {
    reloader.poll();
    network.refusedEdit(
        ownRefusal != null ? ownRefusal : refusalsOfIngesters.reason(network.nowMillis()));
  }

  private OwnedTable joinNotifiers(Notifier notifier) {
    return new OwnedTable(
        kafka(), Topic.NOTIFICATIONS, Topic.NOTIFY_GROUP, instanceId, notifier, lifecycle::fail);
  }

  /** Whether the heartbeat is due: both probes pass, and statuses still come through Kafka. */
  private boolean monitorWorks() {
    List<StationView> live =
        network.stations().stream()
            .filter(view -> view.condition() != StationCondition.ENDED)
            .toList();
    return probes.pass() && (live.isEmpty() || live.stream().anyMatch(StationView::isFresh));
  }

  private void takeCoordinates(ConsumerRecord<String, byte[]> record) {
    if (record.key() != null && record.value() != null) {
      network.coordinates().take(record.key(), record.value(), record.timestamp());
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
      probes.requireAlive(
          "the writer of reports", lifecycle.own(new PeriodicReports(kafka(), section))::isAlive);
    }
  }

  /** Prints the events, the incidents and the failures of coordinates from now on. */
  void printEvents(ConsoleReporter reporter) throws InterruptedException {
    network.incidents().listen(reporter::report);
    network.coordinates().listen(reporter::report, network.nowMillis());
    TopicFollower feed = requireAlive("news", TopicFollower.ofEvents(kafka(), 0, reporter::report));
    while (!feed.isCaughtUp() && !lifecycle.isEnding()) {
      Thread.sleep(10);
    }
  }

  /** Runs until a signal or a failure, and returns the exit status. */
  int await() throws InterruptedException {
    started = true;
    lifecycle.checkEachSecond(this::pollForEdits);
    lifecycle.await();
    return ExitStatus.DONE;
  }

  private void use(KafkaSettings settings) {
    kafka = settings.withPartitions(Topics.ensure(settings));
    ClusterMonitor own =
        lifecycle.own(
            new ClusterMonitor(
                kafka, ClusterMonitor.STALL_TIMEOUT, metrics.registry(), lifecycle::fail));
    probes.requireAlive("the watch on Kafka", own::isAlive);
    kafkaProgress.connected(own);
    clusterMonitor = own;
  }

  private ClusterMonitor progress() {
    Objects.requireNonNull(clusterMonitor).followProgress();
    return clusterMonitor;
  }

  /** Registers a topic's reader, so that the liveness probe fails if it dies. */
  private TopicFollower requireAlive(String records, TopicFollower feed) {
    probes.requireAlive("the reader of " + records, lifecycle.own(feed)::isAlive);
    return feed;
  }

  /**
   * Registers a topic's reader with both probes. The process is ready only once it has caught up.
   */
  private TopicFollower requireReady(String records, TopicFollower feed) {
    probes.requireReady("the stored " + records, feed::isCaughtUp);
    return requireAlive(records, feed);
  }
}
