# What an airport adds to the server's openapi.yaml.
paths:
  /api/sites/{id}/confirmations:
    post: {responses: {"202": {content: {application/json: {schema: {properties: {airport: {type: [string, "null"]}}}}}}}}
  /api/records/{kind}:
    post:
      requestBody:
        content:
          application/json:
            example: [{time: "2026-03-01T06:00:00Z", operation: landing, airport: LFBO, runway: 32L, callsign: AFR123, type: A320}]
