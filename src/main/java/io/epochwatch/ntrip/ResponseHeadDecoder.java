package io.epochwatch.ntrip;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.epochwatch.station.LinkState;
import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Netty handler that parses the status line and headers of a caster's response, and then replaces
 * itself with the decoders that the body needs (chunked, gzip). A refusal becomes a {@link
 * LinkFailure}. A standard HTTP decoder cannot be used, because in NTRIP 1 the data may follow
 * {@code ICY 200 OK} with no blank line. So the head also ends at the first byte that cannot be
 * part of a header.
 */
final class ResponseHeadDecoder extends ByteToMessageDecoder {
  static final int MAX_HEAD_BYTES = 16 * 1024;

  /** The user event that follows a status line which accepts the request. */
  enum Answer {
    ACCEPTED
  }

  /**
   * The user event for the header in which {@code epochwatch replay} gives a recording's length.
   */
  record Recording(long bytes) {}

  private static final Pattern STATUS =
      Pattern.compile("(ICY|SOURCETABLE|HTTP/\\d(?:\\.\\d)?) +(\\d{3})(\\D.*)?", Pattern.DOTALL);

  private static final int RTCM_PREAMBLE = 0xD3;

  /**
   * How long to wait for the headers of a 401 or 407. Some casters neither finish them nor close.
   */
  private static final int CHALLENGE_SECONDS = 1;

  private final NtripRequest request;
  private int headBytes;
  private int scanned;
  private boolean inHeaderValue;
  private boolean hasStatus;

  /** A 401 or 407 whose headers are being read for the kind of login that it asks for. */
  private int loginRefusal;

  private final AuthenticationChallenges challenges = new AuthenticationChallenges();
  private boolean chunked;
  private boolean gzip;

  ResponseHeadDecoder(NtripRequest request) {
    this.request = request;
  }

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    while (scanned < in.readableBytes()) {
      if (headBytes + scanned >= MAX_HEAD_BYTES) {
        throw LinkFailure.badResponse("the answer's head is over " + MAX_HEAD_BYTES + " bytes");
      }
      int next = in.getUnsignedByte(in.readerIndex() + scanned);
      if (next == '\n') {
        line(context, take(in, scanned + 1));
        return;
      }
      if (!hasStatus && (isBinary(next) || next == RTCM_PREAMBLE)) {
        status(context, take(in, scanned));
        startBody(context);
        return;
      }
      if (hasStatus && !continuesHeader(next)) {
        startBody(context);
        return;
      }
      scanned++;
    }
  }

  @Override
  protected void decodeLast(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    try {
      if (!hasStatus && in.isReadable()) {
        status(context, take(in, in.readableBytes()));
      }
      if (loginRefusal != 0) {
        challenges.header(take(in, in.readableBytes()));
        throw refusal(loginRefusal);
      }
    } catch (LinkFailure refusal) {
      // If thrown, the refusal would arrive after the event that the connection has closed.
      context.fireExceptionCaught(refusal);
    }
  }

  /** Whether a byte cannot be text. An RTCM frame's second byte is 0 to 3, so it ends the head. */
  private static boolean isBinary(int next) {
    return next < ' ' && next != '\r' && next != '\t';
  }

  private boolean continuesHeader(int next) {
    boolean folded = next == '\t' && scanned == 0;
    inHeaderValue |= folded || (next == ':' && scanned > 0);
    return (inHeaderValue && !isBinary(next))
        || next == '.'
        || next == '\r'
        || next == '-'
        || next == '_'
        || next == ' '
        || (next < 0x80 && Character.isLetterOrDigit(next));
  }

  private String take(ByteBuf in, int length) {
    headBytes += length;
    scanned = 0;
    inHeaderValue = false;
    return in.readCharSequence(length, ISO_8859_1).toString().strip();
  }

  private void line(ChannelHandlerContext context, String line) {
    if (hasStatus && line.isEmpty()) {
      startBody(context);
    } else if (loginRefusal != 0) {
      challenges.header(line);
    } else if (hasStatus) {
      header(context, line.toLowerCase(Locale.ROOT));
    } else if (!line.isEmpty()) {
      status(context, line);
    }
  }

  private void status(ChannelHandlerContext context, String line) {
    Matcher status = STATUS.matcher(line);
    if (!status.matches()) {
      String words = line.toLowerCase(Locale.ROOT);
      if (words.contains("bad mountpoint")) {
        throw refusal(404);
      }
      throw words.contains("bad password")
          ? refusal(401)
          : LinkFailure.badResponse(
              "the answer is not NTRIP; a raw stream needs tcp://, and a TLS port ntrips://");
    }
    int code = Integer.parseInt(status.group(2));
    if (code == 401 || code == 407) {
      hasStatus = true;
      loginRefusal = code;
      var unused =
          context
              .executor()
              .schedule(
                  () -> context.fireExceptionCaught(refusal(code)),
                  CHALLENGE_SECONDS,
                  TimeUnit.SECONDS);
      return;
    }
    if (code != 200) {
      throw refusal(code);
    }
    if (status.group(1).equals("SOURCETABLE") && !request.wantsSourcetable()) {
      throw sourcetableInPlaceOfStream();
    }
    hasStatus = true;
    context.fireUserEventTriggered(Answer.ACCEPTED);
  }

  private void header(ChannelHandlerContext context, String line) {
    int colon = line.indexOf(':');
    String value = line.substring(colon + 1).strip();
    switch (line.substring(0, Math.max(colon, 0)).strip()) {
      case "transfer-encoding", "content-encoding" -> {
        chunked |= value.contains("chunked");
        gzip |= value.contains("gzip");
      }
      case "content-type" -> {
        if (value.startsWith("gnss/sourcetable") && !request.wantsSourcetable()) {
          throw sourcetableInPlaceOfStream();
        }
      }
      case "epochwatch-recording-length" -> {
        if (value.matches("\\d{1,18}")) {
          context.fireUserEventTriggered(new Recording(Long.parseLong(value)));
        }
      }
      default -> {}
    }
  }

  private void startBody(ChannelHandlerContext context) {
    if (loginRefusal != 0) {
      throw refusal(loginRefusal);
    }
    if (gzip) {
      GzipDecoder.addAfter(context);
    }
    if (chunked) {
      context.pipeline().addAfter(context.name(), null, new ChunkDecoder());
    }
    context.pipeline().remove(this);
  }

  static LinkFailure sourcetableInPlaceOfStream() {
    return new LinkFailure(
        LinkState.UNKNOWN_MOUNTPOINT,
        "the caster sent its sourcetable: the mountpoint is unknown or offline");
  }

  /** Explains a status code. The caster's own text is not quoted, as it may contain the login. */
  private LinkFailure refusal(int code) {
    Server server = request.url().server();
    return switch (code) {
      case 401 ->
          new LinkFailure(
              LinkState.UNAUTHORIZED,
              "the caster" + challenges.refusal(server.credentials() != null, code));
      case 407 ->
          server.proxy() != null
              ? server.proxy().refusedLogin(code, challenges)
              : new LinkFailure(
                  LinkState.UNAUTHORIZED,
                  "a proxy on the way asks for a login (407); name it with --proxy or the key proxy");
      case 403 ->
          new LinkFailure(LinkState.FORBIDDEN, "the caster denies this account access (403)");
      case 404 ->
          new LinkFailure(LinkState.UNKNOWN_MOUNTPOINT, "the caster has no such mountpoint (404)");
      case 400, 501, 505 ->
          new LinkFailure(
              LinkState.BAD_RESPONSE,
              "the caster did not understand the request (" + code + ")",
              true);
      case 409, 429, 503 ->
          LinkFailure.badResponse("the caster is busy or the account in use (" + code + ")");
      case 301, 302, 303, 307, 308 ->
          LinkFailure.badResponse("the caster redirects (" + code + "); use its new address");
      default -> LinkFailure.badResponse("the caster answered with status " + code);
    };
  }
}
