// The faults that can be planted in the shop, one at a time, each with the kind of finding and the operation that show it.
export const FAULTS = {
  // At a bound
  "longest name": ["server-error", "POST /products"],
  "most of a product": ["server-error", "POST /orders"],
  "most tags": ["server-error", "PUT /products/{productId}"],
  "largest page": ["server-error", "GET /customers"],
  "free order": ["breach", "POST /orders"],
  "six stars": ["accepted", "POST /products/{productId}/reviews"],
  "negative price": ["accepted", "PUT /products/{productId}"],
  "no lines": ["accepted", "POST /orders"],

  // In one value or one alternative
  "name outside ASCII": ["server-error", "POST /customers"],
  "null birthday": ["server-error", "PATCH /customers/{id}"],
  "empty review": ["server-error", "POST /products/{productId}/reviews"],
  "gift card": ["breach", "POST /products"],
  pickup: ["server-error", "POST /orders"],
  "short transfer reference": ["server-error", "POST /orders/{number}/pay"],
  "instalments unchecked": ["accepted", "POST /orders/{number}/pay"],
  "csv invoice": ["server-error", "GET /orders/{number}/invoice"],
  "monthly letter": ["no-response", "POST /newsletter"],

  // In a pair of fields
  "express gift": ["server-error", "POST /orders"],
  "weighed download": ["server-error", "POST /products"],
  "descending birthdays": ["server-error", "GET /customers"],
  "Irish postcode": ["server-error", "POST /customers"],

  // In what is wrong with a request
  "street unchecked": ["accepted", "POST /orders"],
  "email unchecked": ["accepted", "PATCH /customers/{id}"],
  "malformed JSON": ["server-error", "POST /categories"],
  "tags of a wrong type": ["server-error", "POST /products"],
  "unknown product in a line": ["server-error", "POST /orders"],
  "unknown review": ["server-error", "GET /products/{productId}/reviews/{reviewId}"],
  "open delete": ["unprotected", "DELETE /products/{productId}/reviews/{reviewId}"],
  "open list": ["unprotected", "GET /customers"],

  // In a second call, or one out of order
  "email taken": ["server-error", "POST /customers"],
  "second cancel": ["server-error", "POST /orders/{number}/cancel"],
  "second delete": ["server-error", "DELETE /coupons/{code}"],
  "ship unpaid": ["server-error", "POST /orders/{number}/ship"],
  "cancel shipped": ["server-error", "POST /orders/{number}/cancel"],
  "delete a buyer": ["server-error", "DELETE /customers/{id}"],
  "order of a deleted product": ["server-error", "GET /orders/{number}"],
  "average of none": ["breach", "GET /products/{productId}/reviews"],
  "coupon not saved": ["lost", "GET /coupons/{code}"],
  "review not deleted": ["lost", "GET /products/{productId}/reviews/{reviewId}"],
};
