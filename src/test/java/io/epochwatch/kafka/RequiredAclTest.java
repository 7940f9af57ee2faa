package io.epochwatch.kafka;

import static org.apache.kafka.common.acl.AclOperation.READ;
import static org.apache.kafka.common.acl.AclOperation.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/**
 * Checks the ACLs that only an upgrade needs. {@code SharedClusterTest} checks the others on a real
 * broker.
 */
class RequiredAclTest {
  @Test
  void aProcessorMayReadTheStatusesOfAnEarlierRelease() {
    KafkaSettings kafka = KafkaSettings.of("").withPrefix("trial.");

    assertThat(RequiredAcl.of(Role.PROCESS, kafka, "ingesters", false))
        .filteredOn(rights -> rights.resource().name().equals("trial.gnss.status"))
        .flatExtracting(RequiredAcl::operations)
        .contains(READ, WRITE);
  }
}
