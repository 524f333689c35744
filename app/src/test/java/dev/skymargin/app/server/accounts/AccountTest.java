package dev.skymargin.app.server.accounts;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skymargin.app.output.Terminal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccountTest {
  @ParameterizedTest
  @ValueSource(strings = {"علی\u200cرضا", "ශ්\u200dරී"})
  void aNameMayHoldAJoinerInsideAWordAndIsPrintedWithIt(String name) {
    assertThat(Account.isName(name)).isTrue();
    assertThat(Terminal.safe(name)).isEqualTo(name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ana\u200c", "\u200cana", "a\u200c\u200cna", "a\u200bna", "ana\u202e"})
  void itMayHoldNoOtherInvisibleCharacter(String name) {
    assertThat(Account.isName(name)).isFalse();
    assertThat(Terminal.safe(name)).contains("?");
  }
}
