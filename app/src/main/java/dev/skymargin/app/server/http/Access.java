package dev.skymargin.app.server.http;

import dev.skymargin.app.server.accounts.Role;
import org.jspecify.annotations.Nullable;

/** Whom a route is for, once there are accounts. The OpenAPI file says the same in x-role. */
enum Access {
  /** For what gives no data. */
  ANYONE(null),
  VIEWER(Role.VIEWER),
  OPERATOR(Role.OPERATOR),
  FEEDER(Role.FEEDER),
  ADMIN(Role.ADMIN);

  final @Nullable Role role;

  Access(@Nullable Role role) {
    this.role = role;
  }
}
