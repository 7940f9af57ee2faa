package io.epochwatch.ntrip;

import io.epochwatch.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ServerSocketFactory;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A fresh self-signed certificate, with the PEM file that makes a client trust it. */
public record Certificate(Path pem, SSLContext context) {
  private static final String STORE_PASSWORD = "only-for-tests";

  public static Certificate forName(String host, Path folder)
      throws IOException, InterruptedException, GeneralSecurityException {
    Path file = folder.resolve(host + ".p12");
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    words.addAll(List.of("-genkeypair", "-alias", "caster", "-keyalg", "EC", "-validity", "2"));
    words.addAll(List.of("-dname", "CN=" + host, "-ext", "SAN=dns:" + host));
    words.addAll(List.of("-keystore", file.toString(), "-storepass", STORE_PASSWORD));
    Tools.run(new ProcessBuilder(words));

    KeyStore store = KeyStore.getInstance(file.toFile(), STORE_PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, STORE_PASSWORD.toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    String encoded =
        Base64.getMimeEncoder().encodeToString(store.getCertificate("caster").getEncoded());
    Path pem =
        Files.writeString(
            folder.resolve(host + ".pem"),
            "-----BEGIN CERTIFICATE-----\n" + encoded + "\n-----END CERTIFICATE-----\n");
    return new Certificate(pem, context);
  }

  public ServerSocketFactory serverSockets() {
    return context.getServerSocketFactory();
  }
}
