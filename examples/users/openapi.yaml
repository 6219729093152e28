openapi: 3.1.0
info:
  title: Users
  version: 1.0.0

paths:
  /users:
    get:
      operationId: listUsers
      responses:
        "200":
          description: All users.
          content:
            application/json:
              schema: { type: array, items: { $ref: "#/components/schemas/User" } }
    post:
      operationId: createUser
      requestBody: { $ref: "#/components/requestBodies/Fields" }
      responses:
        "201":
          description: The new user.
          headers:
            Location: { required: true, schema: { type: string } }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/User" }
        "400": { $ref: "#/components/responses/Refusal" }

  /users/{id}:
    parameters:
      - { name: id, in: path, required: true, schema: { type: string } }
    get:
      operationId: getUser
      responses:
        "200": { $ref: "#/components/responses/User" }
        "404": { $ref: "#/components/responses/Refusal" }
    put:
      operationId: replaceUser
      requestBody: { $ref: "#/components/requestBodies/Fields" }
      responses:
        "200": { $ref: "#/components/responses/User" }
        4XX: { $ref: "#/components/responses/Refusal" }
    patch:
      operationId: updateUser
      requestBody: { $ref: "#/components/requestBodies/Fields" }
      responses:
        "200": { $ref: "#/components/responses/User" }
        4XX: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteUser
      responses:
        "204": { description: The user is gone. }
        "404": { $ref: "#/components/responses/Refusal" }

components:
  schemas:
    # The service breaks this on purpose: it answers with `null` for a name that it was never given.
    User:
      type: object
      required: [id, first_name, last_name, year_of_birth]
      properties:
        id: { type: string, format: uuid }
        first_name: { type: string }
        last_name: { type: string }
        year_of_birth: { type: [integer, "null"] }
    Refusal:
      type: object
      required: [error]
      properties:
        error: { type: string }

  requestBodies:
    Fields:
      content:
        application/json:
          schema:
            type: object
            additionalProperties: false
            properties:
              first_name: { type: string }
              last_name: { type: string }
              year_of_birth: { type: integer }

  responses:
    User:
      description: The user.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/User" }
    Refusal:
      description: Why the request was refused.
      content:
        application/json:
          schema: { $ref: "#/components/schemas/Refusal" }
