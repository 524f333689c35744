package dev.skymargin.app.http;

/** Whom a route is for, once there are accounts. The OpenAPI file says the same in x-role. */
enum Access {
  /** For what gives no data. */
  ANYONE,
  VIEWER,
  OPERATOR,
  FEEDER,
  ADMIN
}
