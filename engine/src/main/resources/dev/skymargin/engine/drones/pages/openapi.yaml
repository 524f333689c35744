# What a drone region adds to the server's openapi.yaml.
components:
  schemas:
    Assessment:
      properties:
        missions:
          description: What surveillance has measured in the air of each drone mission
          type: [array, "null"]
          items:
            type: object
            properties:
              {mission: {type: string}, coveredMs: {type: integer}, heardMs: {type: integer}, lapsed: {type: boolean},
               groups: {type: array, items: {type: object, properties: {category: {type: string}, type: {type: [string, "null"]},
                        perKm3: {type: number}, byPressurePerKm3: {type: number}, byEllipsoidPerKm3: {type: number}}}},
               profile: {type: [object, "null"], properties: {lengthM: {type: number}, along: {type: array, items: {type: number}},
                         hours: {type: array, items: {type: object, properties: {value: {type: [number, "null"]}, bound: {type: [number, "null"]}, silent: {type: boolean}}}}}}}
        lowTraffic:
          description: A drone region's measured low traffic by square. The map's layer `low-traffic` draws it
          type: [array, "null"]
          items:
            type: object
            properties:
              {south: {type: number}, west: {type: number}, heightDeg: {type: number}, widthDeg: {type: number},
               rows: {type: integer}, columns: {type: integer}, coveredMs: {type: integer}, whole: {type: boolean},
               categories: {type: array, items: {type: object, properties: {category: {type: string},
                            squares: {type: array, items: {type: integer}}, milliseconds: {type: array, items: {type: integer}}}}}}
