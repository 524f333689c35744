package dev.skymargin.engine.signing;

import dev.skymargin.engine.journal.JournalHash;
import dev.skymargin.engine.state.Digests;
import dev.skymargin.engine.state.Packer;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.apache.avro.specific.SpecificRecord;

/**
 * The running SHA-256 of a site's alerts and assessments, in the order of their publication. Like
 * the journal's, it covers their content and not their Avro bytes. docs/audit.md gives the bytes.
 */
public final class PublishedHash {
  private final MessageDigest sha256 = Digests.sha256();
  private byte[] hash;

  public PublishedHash() {
    this(new byte[32]);
  }

  PublishedHash(byte[] hash) {
    this.hash = hash;
  }

  public void add(SpecificRecord published) {
    Packer fields = new Packer();
    JournalHash.pack(published, fields);
    sha256.update(hash);
    hash = Digests.of(sha256, fields);
  }

  public String hex() {
    return HexFormat.of().formatHex(hash);
  }

  byte[] bytes() {
    return hash;
  }
}
