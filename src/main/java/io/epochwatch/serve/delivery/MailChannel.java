package io.epochwatch.serve.delivery;

import io.epochwatch.config.Destination;
import io.epochwatch.config.ServiceAddress;
import io.epochwatch.download.HttpRoute;
import io.epochwatch.ntrip.Credentials;
import io.epochwatch.ntrip.HttpProxy;
import io.epochwatch.text.Text;
import jakarta.mail.AuthenticationFailedException;
import jakarta.mail.Message.RecipientType;
import jakarta.mail.MessagingException;
import jakarta.mail.SendFailedException;
import jakarta.mail.Session;
import jakarta.mail.Transport;
import jakarta.mail.internet.InternetAddress;
import jakarta.mail.internet.MimeMessage;
import java.io.UnsupportedEncodingException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import javax.net.ssl.SSLException;
import org.eclipse.angus.mail.smtp.SMTPAddressFailedException;
import org.eclipse.angus.mail.smtp.SMTPSendFailedException;
import org.eclipse.angus.mail.smtp.SMTPSenderFailedException;
import org.eclipse.angus.mail.util.MailConnectException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends messages as plain-text e-mail through an SMTP server, with one connection for each. Unless
 * TLS is turned off, nothing is sent to a server that does not offer it or whose certificate is not
 * trusted.
 */
final class MailChannel implements Channel {
  private static final Logger LOG = LoggerFactory.getLogger(MailChannel.class);
  private static final int SUBMISSION_PORT = 587;
  private static final int SMTPS_PORT = 465;
  private static final int PLAIN_PORT = 25;

  /** The reply code of RFC 4954 for a command that needs a login first. */
  private static final int LOGIN_REQUIRED = 530;

  /** Longer than for a webhook, because mail servers delay their greeting and scan each message. */
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private final Destination.Mail mail;
  private final Session session;

  MailChannel(Destination.Mail mail) {
    this.mail = mail;
    ServiceAddress address = mail.endpoint().address();
    boolean smtps = address.scheme().equals("smtps");
    int usualPort = smtps ? SMTPS_PORT : mail.tls() ? SUBMISSION_PORT : PLAIN_PORT;
    Map<String, Object> smtp = new HashMap<>();
    smtp.put("host", address.host().replaceAll("[\\[\\]]", ""));
    smtp.put("port", address.port() == 0 ? usualPort : address.port());
    smtp.put("auth", address.login() != null);
    smtp.put("ssl.enable", smtps);
    smtp.put("starttls.enable", mail.tls() && !smtps);
    smtp.put("starttls.required", mail.tls() && !smtps);
    smtp.put("ssl.checkserveridentity", true);
    smtp.put("socketFactory.fallback", false);
    smtp.put("connectiontimeout", (int) TIMEOUT.toMillis());
    smtp.put("timeout", (int) TIMEOUT.toMillis());
    smtp.put("quitwait", false);
    // One mailbox that no longer exists must not keep the message from the others.
    smtp.put("sendpartial", true);
    if (mail.endpoint().caFile() != null) {
      smtp.put(
          "ssl.socketFactory", HttpRoute.trusting(mail.endpoint().caFile()).getSocketFactory());
    }
    HttpProxy proxy = mail.endpoint().proxy();
    if (proxy != null) {
      smtp.putAll(Map.of("proxy.host", proxy.host(), "proxy.port", proxy.port()));
      Credentials login = proxy.credentials();
      if (login != null) {
        smtp.putAll(Map.of("proxy.user", login.user(), "proxy.password", login.password()));
      }
    }
    Properties properties = new Properties();
    smtp.forEach((key, value) -> properties.put("mail.smtp." + key, value));
    // The Message-ID is made from this, and would otherwise show the machine's user and name.
    properties.put("mail.from", mail.from());
    session = Session.getInstance(properties);
  }

  @Override
  public @Nullable DeliveryFailure send(Message message) {
    Credentials login = mail.endpoint().address().login();
    try {
      Transport.send(
          compose(message),
          login == null ? null : login.user(),
          login == null ? null : login.password());
      return null;
    } catch (MessagingException | UnsupportedEncodingException e) {
      if (e instanceof SendFailedException partly
          && partly.getValidSentAddresses() != null
          && partly.getValidSentAddresses().length > 0) {
        // Another attempt would repeat the message for those who have it.
        LOG.warn(
            "the mail server took a message for only {} of its {} recipients",
            partly.getValidSentAddresses().length,
            mail.to().size());
        return null;
      }
      return failure(e);
    }
  }

  private MimeMessage compose(Message message)
      throws MessagingException, UnsupportedEncodingException {
    MimeMessage mime = new MimeMessage(session);
    mime.setFrom(new InternetAddress(mail.from(), "Epochwatch"));
    mime.setRecipients(RecipientType.TO, String.join(",", mail.to()));
    String label =
        message.state() == Message.State.FIRING ? message.severity().key() : message.state().key();
    mime.setSubject("[" + label + "] " + Text.printable(message.title()), "UTF-8");
    // RFC 3834: keeps out-of-office replies away.
    mime.setHeader("Auto-Submitted", "auto-generated");
    mime.setText(message.join(message.plainLines(), "\n\n", Integer.MAX_VALUE) + "\n", "UTF-8");
    return mime;
  }

  /** The server's own words are left out, because they may quote the login. */
  private static DeliveryFailure failure(Exception failure) {
    String cause = "the connection broke, or the answer was not SMTP";
    boolean rejected = false;
    for (Throwable each = failure; each != null; each = each.getCause()) {
      if (each instanceof AuthenticationFailedException) {
        return DeliveryFailure.of("the mail server refused the user name or password");
      } else if (each instanceof SMTPAddressFailedException refusal) {
        return refused("the recipients", refusal.getReturnCode());
      } else if (each instanceof SMTPSenderFailedException refusal) {
        return refused("the sender", refusal.getReturnCode());
      } else if (each instanceof SMTPSendFailedException refusal) {
        if (refusal.getReturnCode() == LOGIN_REQUIRED) {
          return refused("the sender", LOGIN_REQUIRED);
        }
        cause = "the mail server refused the message (" + refusal.getReturnCode() + ")";
        rejected = refusal.getReturnCode() / 100 == 5;
      } else if (each instanceof UnknownHostException) {
        return DeliveryFailure.of("the host name of the mail server is unknown");
      } else if (each instanceof CertificateException) {
        return DeliveryFailure.of(
            "the mail server's certificate is not trusted, or is for another name; see ca-file");
      } else if (each instanceof SocketTimeoutException) {
        return DeliveryFailure.of(
            "no answer came in " + TIMEOUT.toSeconds() + " s; port 465 needs smtps://");
      } else if (each instanceof SSLException) {
        cause = "the TLS handshake failed; port 465 needs smtps://, and the others smtp://";
      } else if (each instanceof MailConnectException) {
        cause = "the mail server took no connection";
      } else if (String.valueOf(each.getMessage()).contains("STARTTLS is required")) {
        cause = "the mail server does not offer TLS; for a relay without it, set 'tls: false'";
      }
    }
    return new DeliveryFailure(cause, rejected, Duration.ZERO);
  }

  private static DeliveryFailure refused(String what, int code) {
    return DeliveryFailure.of(
        "the mail server refused %s (%d); it may need a login".formatted(what, code));
  }
}
