openapi: 3.0.3
info: { title: Shop, version: "1" }
security: [{ token: [] }]
paths:
  /health:
    get:
      operationId: health
      security: []
      responses:
        200:
          {
            description: Up,
            content:
              { application/json: { schema: { type: object, required: [up], properties: { up: { type: boolean } } } } },
          }
  /settings:
    get:
      operationId: readSettings
      responses:
        200: { $ref: "#/components/responses/Settings" }
    put:
      operationId: replaceSettings
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } } }
      responses:
        200: { $ref: "#/components/responses/Settings" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /stores:
    get:
      operationId: listStores
      responses:
        200:
          {
            description: All stores,
            content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Store" } } } },
          }
  /customers:
    get:
      operationId: listCustomers
      parameters:
        - {
            name: limit,
            in: query,
            description: A larger one is clamped,
            schema: { type: integer, minimum: 1, maximum: 50 },
          }
        - { name: offset, in: query, schema: { type: integer, minimum: 0 } }
        - { name: sort, in: query, schema: { type: string, enum: [name, email, born_on] } }
        - { name: descending, in: query, schema: { type: boolean } }
      responses:
        200:
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [total, items]
                properties:
                  total: { type: integer }
                  items: { type: array, items: { $ref: "#/components/schemas/Customer" } }
        4XX: { $ref: "#/components/responses/Refusal" }
    post:
      operationId: createCustomer
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewCustomer" } } } }
      responses:
        201: { $ref: "#/components/responses/Customer" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /customers/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string, format: uuid } }]
    get:
      operationId: readCustomer
      responses:
        200: { $ref: "#/components/responses/Customer" }
        404: { $ref: "#/components/responses/Refusal" }
    patch:
      operationId: changeCustomer
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/CustomerFields" } } } }
      responses:
        200: { $ref: "#/components/responses/Customer" }
        4XX: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteCustomer
      responses:
        204: { description: Deleted }
        4XX: { $ref: "#/components/responses/Refusal" }
  /categories:
    post:
      operationId: createCategory
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Category" } } } }
      responses:
        201: { $ref: "#/components/responses/Category" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /categories/{slug}:
    parameters: [{ name: slug, in: path, required: true, schema: { type: string } }]
    get:
      operationId: readCategory
      responses:
        200: { $ref: "#/components/responses/Category" }
        404: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteCategory
      description: Archives the category, which can still be read.
      responses:
        204: { description: Archived }
        4XX: { $ref: "#/components/responses/Refusal" }
  /products:
    get:
      operationId: listProducts
      parameters:
        - { name: category, in: query, schema: { type: string } }
        - { name: tag, in: query, schema: { type: array, maxItems: 3, items: { type: string } } }
        - { name: min_price, in: query, schema: { type: integer, minimum: 0 } }
        - { name: in_stock, in: query, schema: { type: boolean } }
      responses:
        200:
          {
            description: Those that fit,
            content: { application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Product" } } } },
          }
        4XX: { $ref: "#/components/responses/Refusal" }
    post:
      operationId: createProduct
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewProduct" } } } }
      responses:
        201:
          description: Created
          headers: { location: { required: true, schema: { type: string } } }
          content: { application/json: { schema: { $ref: "#/components/schemas/Product" } } }
        4XX: { $ref: "#/components/responses/Refusal" }
  /products/{productId}:
    parameters: [{ $ref: "#/components/parameters/productId" }]
    get:
      operationId: readProduct
      responses:
        200: { $ref: "#/components/responses/Product" }
        404: { $ref: "#/components/responses/Refusal" }
    put:
      operationId: replaceProduct
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewProduct" } } } }
      responses:
        200: { $ref: "#/components/responses/Product" }
        4XX: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteProduct
      responses:
        204: { description: Deleted }
        4XX: { $ref: "#/components/responses/Refusal" }
  /products/{productId}/reviews:
    parameters: [{ $ref: "#/components/parameters/productId" }]
    get:
      operationId: listReviews
      responses:
        200:
          description: The reviews
          content:
            application/json:
              schema:
                type: object
                required: [average, reviews]
                properties:
                  average: { type: number, minimum: 0, maximum: 5 }
                  reviews: { type: array, items: { $ref: "#/components/schemas/Review" } }
        404: { $ref: "#/components/responses/Refusal" }
    post:
      operationId: createReview
      description: A customer can review a product once.
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewReview" } } } }
      responses:
        201: { description: Created, headers: { location: { required: true, schema: { type: string } } } }
        4XX: { $ref: "#/components/responses/Refusal" }
  /products/{productId}/reviews/{reviewId}:
    parameters:
      - { $ref: "#/components/parameters/productId" }
      - { name: reviewId, in: path, required: true, schema: { type: integer } }
    get:
      operationId: readReview
      responses:
        200:
          {
            description: The review,
            content: { application/json: { schema: { $ref: "#/components/schemas/Review" } } },
          }
        404: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteReview
      responses:
        204: { description: Deleted }
        404: { $ref: "#/components/responses/Refusal" }
  /coupons/{code}:
    parameters:
      [{ name: code, in: path, required: true, example: WELCOME, schema: { type: string, pattern: "^[A-Z]{4,12}$" } }]
    get:
      operationId: readCoupon
      responses:
        200: { $ref: "#/components/responses/Coupon" }
        4XX: { $ref: "#/components/responses/Refusal" }
    put:
      operationId: saveCoupon
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Coupon" } } } }
      responses:
        200: { $ref: "#/components/responses/Coupon" }
        201: { $ref: "#/components/responses/Coupon" }
        4XX: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteCoupon
      responses:
        204: { description: "Deleted, or never there" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders:
    post:
      operationId: createOrder
      parameters: [{ name: x-channel, in: header, required: true, schema: { type: string, enum: [web, app, phone] } }]
      requestBody:
        { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/NewOrder" } } } }
      responses:
        201: { $ref: "#/components/responses/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{number}:
    parameters: [{ $ref: "#/components/parameters/number" }]
    get:
      operationId: readOrder
      responses:
        200: { $ref: "#/components/responses/Order" }
        404: { $ref: "#/components/responses/Refusal" }
    delete:
      operationId: deleteOrder
      responses:
        204: { description: Deleted }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{number}/cancel:
    parameters: [{ $ref: "#/components/parameters/number" }]
    post:
      operationId: cancelOrder
      responses:
        200: { $ref: "#/components/responses/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{number}/ship:
    parameters: [{ $ref: "#/components/parameters/number" }]
    post:
      operationId: shipOrder
      description: Only a paid order can be shipped.
      responses:
        200: { $ref: "#/components/responses/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{number}/pay:
    parameters: [{ $ref: "#/components/parameters/number" }]
    post:
      operationId: payOrder
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [method, last_digits]
                  properties:
                    method: { type: string, enum: [card] }
                    last_digits: { type: string, pattern: "^[0-9]{4}$" }
                    instalments: { type: integer, minimum: 1, maximum: 12 }
                - type: object
                  required: [method, reference]
                  properties:
                    method: { type: string, enum: [transfer] }
                    reference: { type: string, minLength: 3, maxLength: 18 }
                - type: object
                  required: [method]
                  properties:
                    method: { type: string, enum: [cash] }
      responses:
        200: { $ref: "#/components/responses/Order" }
        4XX: { $ref: "#/components/responses/Refusal" }
  /orders/{number}/invoice:
    parameters: [{ $ref: "#/components/parameters/number" }]
    get:
      operationId: readInvoice
      parameters: [{ name: format, in: query, schema: { type: string, enum: [text, csv, pdf] } }]
      responses:
        200: { description: The invoice of a paid order, content: { text/plain: {}, text/csv: {} } }
        4XX: { $ref: "#/components/responses/Refusal" }
        501: { $ref: "#/components/responses/Refusal" }
  /newsletter:
    post:
      operationId: subscribe
      security: []
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [email]
              properties:
                email: { type: string, format: email }
                every: { type: string, enum: [day, week, month] }
      responses:
        202: { description: A letter asks for consent }
        4XX: { $ref: "#/components/responses/Refusal" }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    productId: { name: productId, in: path, required: true, schema: { type: integer } }
    number: { name: number, in: path, required: true, schema: { type: string } }
  responses:
    Refusal:
      {
        description: Refused,
        content:
          {
            application/json: { schema: { type: object, required: [error], properties: { error: { type: string } } } },
          },
      }
    Settings:
      {
        description: The settings,
        content: { application/json: { schema: { $ref: "#/components/schemas/Settings" } } },
      }
    Customer:
      {
        description: The customer,
        content: { application/json: { schema: { $ref: "#/components/schemas/Customer" } } },
      }
    Category:
      {
        description: The category,
        content: { application/json: { schema: { $ref: "#/components/schemas/Category" } } },
      }
    Product:
      { description: The product, content: { application/json: { schema: { $ref: "#/components/schemas/Product" } } } }
    Coupon:
      { description: The coupon, content: { application/json: { schema: { $ref: "#/components/schemas/Coupon" } } } }
    Order:
      {
        description: The order,
        content:
          {
            application/json:
              {
                schema:
                  { type: object, required: [data], properties: { data: { $ref: "#/components/schemas/Order" } } },
              },
          },
      }
  schemas:
    Settings:
      type: object
      required: [currency]
      properties:
        currency: { type: string, enum: [EUR, GBP, USD] }
    Store:
      type: object
      required: [id, town]
      properties:
        id: { type: integer }
        town: { type: string }
    Address:
      type: object
      required: [street, country]
      properties:
        street: { type: string, minLength: 1, maxLength: 80 }
        country: { type: string, enum: [DE, FR, GB, IE] }
        postcode: { type: string, maxLength: 10 }
    CustomerFields:
      type: object
      properties:
        name: { type: string, minLength: 1, maxLength: 60 }
        email: { type: string, format: email, description: Unique, example: ada@example.com }
        born_on: { type: string, format: date, nullable: true }
        address: { $ref: "#/components/schemas/Address" }
    NewCustomer:
      allOf: [{ $ref: "#/components/schemas/CustomerFields" }, { type: object, required: [name, email] }]
    Customer:
      allOf:
        - { $ref: "#/components/schemas/NewCustomer" }
        - { type: object, required: [id], properties: { id: { type: string, format: uuid } } }
    Category:
      type: object
      required: [slug, title]
      properties:
        slug: { type: string, pattern: "^[a-z][a-z0-9-]{2,19}$", description: Unique }
        title: { type: string, maxLength: 40 }
        archived: { type: boolean, readOnly: true }
    NewProduct:
      type: object
      required: [sku, name, price, category]
      properties:
        sku: { type: string, pattern: "^[A-Z]{3}-[0-9]{4}$", description: Unique }
        name: { type: string, minLength: 1, maxLength: 120 }
        price: { type: integer, minimum: 0, maximum: 1000000 }
        category: { type: string, description: The slug of a category that is not archived }
        stock: { type: integer, minimum: 0, maximum: 9999, default: 9999 }
        kind: { type: string, enum: [goods, download, service, gift_card] }
        weight: { type: number, minimum: 0, exclusiveMinimum: true, maximum: 500, nullable: true }
        tags: { type: array, maxItems: 5, uniqueItems: true, items: { type: string, maxLength: 20 } }
    Product:
      allOf:
        - { $ref: "#/components/schemas/NewProduct" }
        - { type: object, required: [id], properties: { id: { type: integer } } }
    NewReview:
      type: object
      required: [author_id, stars]
      properties:
        author_id: { type: string, format: uuid, description: A customer }
        stars: { type: integer, minimum: 1, maximum: 5 }
        text: { type: string, maxLength: 500 }
    Review:
      allOf:
        - { $ref: "#/components/schemas/NewReview" }
        - { type: object, required: [id], properties: { id: { type: integer } } }
    Coupon:
      type: object
      required: [percent]
      properties:
        percent: { type: integer, minimum: 1, maximum: 100 }
        starts_on: { type: string, format: date }
        ends_on: { type: string, format: date, description: Not before starts_on }
    NewOrder:
      type: object
      required: [buyer, lines, delivery]
      properties:
        buyer:
          type: object
          required: [customer_id]
          properties:
            customer_id: { type: string, format: uuid }
        lines:
          type: array
          minItems: 1
          maxItems: 10
          items:
            type: object
            required: [product_id, quantity]
            properties:
              product_id: { type: integer }
              quantity: { type: integer, minimum: 1, maximum: 99 }
              gift_wrap: { type: boolean }
        delivery:
          oneOf:
            - type: object
              required: [by, address]
              properties:
                by: { type: string, enum: [courier] }
                address: { $ref: "#/components/schemas/Address" }
            - type: object
              required: [by, store_id]
              properties:
                by: { type: string, enum: [pickup] }
                store_id: { type: integer }
        coupon_code: { type: string }
        express: { type: boolean }
    Order:
      allOf:
        - { $ref: "#/components/schemas/NewOrder" }
        - type: object
          required: [number, state, total]
          properties:
            number: { type: string }
            state: { type: string, enum: [open, paid, shipped, cancelled] }
            total: { type: integer, minimum: 0 }
