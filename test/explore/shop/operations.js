// What the shop's operations do with a valid request. `has(name)` says whether that fault is planted.
import { createHash } from "node:crypto";

export class Refusal extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

const ADA = "0b0e3f0c-5a54-4c5e-9d0e-7f6a1c2b3d4e";
const CUSTOMER_FIELDS = ["name", "email", "born_on", "address"];
const PRODUCT_FIELDS = ["sku", "name", "price", "category", "stock", "kind", "weight", "tags"];

/** What is there before any test. It has the ids and the examples that a careless tester would try first. */
export function initialData() {
  const by = (key, ...rows) => new Map(rows.map((row) => [row[key], row]));
  const product = (id) => ({ id, sku: `TEA-000${id}`, name: `Tea ${id}`, price: 450, category: "tea", stock: 20 });
  const order = {
    number: "A-1",
    state: "open",
    total: 450,
    buyer: { customer_id: ADA },
    lines: [{ product_id: 1, quantity: 1 }],
    delivery: { by: "pickup", store_id: 7001 },
  };
  return {
    settings: new Map([["currency", "EUR"]]),
    stores: by("id", { id: 7001, town: "Leeds" }, { id: 7002, town: "Cork" }),
    customers: by("id", { id: ADA, name: "Ada", email: "ada@example.com" }),
    categories: by("slug", { slug: "tea", title: "Tea", archived: false }),
    products: by("id", ...[0, 1, 2, 3].map(product)),
    reviews: by("id", { id: 1, productId: 1, author_id: ADA, stars: 5 }),
    coupons: new Map([["WELCOME", { percent: 10 }]]),
    orders: by("number", order),
  };
}

export function operationsOn(data, has) {
  let lastId = 100;
  const shop = {
    ...data,
    has,
    nextId: () => ++lastId,
    crashIf(fault, condition) {
      if (has(fault) && condition) throw new Error(`planted: ${fault}`);
    },
  };
  return {
    ...general(shop),
    ...customers(shop),
    ...catalogue(shop),
    ...reviews(shop),
    ...coupons(shop),
    ...orders(shop),
  };
}

function general({ settings, stores, has }) {
  return {
    health: () => ({ body: { up: true } }),
    listStores: () => ({ body: [...stores.values()] }),
    readSettings: () => ({ body: Object.fromEntries(settings) }),
    replaceSettings(_, { currency }) {
      settings.set("currency", currency);
      return { body: { currency } };
    },
    subscribe: (_, { every }) => ({ status: 202, hangsUp: has("monthly letter") && every === "month" }),
  };
}

function customers({ customers, orders, nextId, crashIf }) {
  function save(customer) {
    const isTaken = some(customers, ({ id, email }) => email === customer.email && id !== customer.id);
    crashIf("email taken", isTaken && !customers.has(customer.id));
    if (isTaken) throw new Refusal(409, "that email is taken");
    customers.set(customer.id, customer);
    return customer;
  }

  return {
    listCustomers({ limit = 20, offset = 0, sort, descending }) {
      crashIf("largest page", limit === 50);
      crashIf("descending birthdays", sort === "born_on" && descending);
      const all = [...customers.values()];
      if (sort) all.sort((one, other) => (String(one[sort]) < String(other[sort]) ? -1 : 1));
      if (descending) all.reverse();
      return { body: { total: all.length, items: all.slice(offset, offset + limit) } };
    },
    createCustomer(_, body) {
      crashIf("name outside ASCII", /\P{ASCII}/u.test(body.name));
      crashIf("Irish postcode", body.address?.country === "IE" && body.address.postcode !== undefined);
      return { status: 201, body: save({ id: uuidOf(nextId()), ...picked(body, CUSTOMER_FIELDS) }) };
    },
    readCustomer: ({ id }) => ({ body: found(customers, id) }),
    changeCustomer({ id }, body) {
      const customer = found(customers, id);
      crashIf("null birthday", body.born_on === null);
      return { body: save({ ...customer, ...picked(body, CUSTOMER_FIELDS) }) };
    },
    deleteCustomer({ id }) {
      found(customers, id);
      const hasOrders = some(orders, ({ buyer }) => buyer.customer_id === id);
      crashIf("delete a buyer", hasOrders);
      if (hasOrders) throw new Refusal(409, "the customer has orders");
      customers.delete(id);
      return { status: 204 };
    },
  };
}

function catalogue({ categories, products, reviews, has, nextId, crashIf }) {
  function save(id, body) {
    if (categories.get(body.category)?.archived !== false) throw new Refusal(422, "no such category");
    if (some(products, (other) => other.sku === body.sku && other.id !== id)) throw new Refusal(409, "sku is taken");
    products.set(id, { id, stock: 9999, ...picked(body, PRODUCT_FIELDS) });
    return products.get(id);
  }

  return {
    createCategory(_, { slug, title }) {
      if (categories.has(slug)) throw new Refusal(409, "that slug is taken");
      categories.set(slug, { slug, title, archived: false });
      return { status: 201, body: categories.get(slug) };
    },
    readCategory: ({ slug }) => ({ body: found(categories, slug) }),
    deleteCategory({ slug }) {
      found(categories, slug).archived = true;
      return { status: 204 };
    },
    listProducts({ category, tag = [], min_price = 0, in_stock }) {
      const fits = (product) =>
        (category === undefined || product.category === category) &&
        tag.every((one) => product.tags?.includes(one)) &&
        product.price >= min_price &&
        (!in_stock || product.stock > 0);
      return { body: [...products.values()].filter(fits).slice(0, 20) };
    },
    createProduct(_, body) {
      crashIf("longest name", [...body.name].length === 120);
      crashIf("weighed download", body.kind === "download" && typeof body.weight === "number");
      const product = save(nextId(), body);
      const shown = has("gift card") && body.kind === "gift_card" ? { ...product, price: `${body.price}` } : product;
      return { status: 201, headers: { location: `/products/${product.id}` }, body: shown };
    },
    readProduct: ({ productId }) => ({ body: found(products, productId) }),
    replaceProduct({ productId }, body) {
      found(products, productId);
      crashIf("most tags", body.tags?.length === 5);
      return { body: save(productId, body) };
    },
    deleteProduct({ productId }) {
      found(products, productId);
      products.delete(productId);
      for (const review of reviews.values()) if (review.productId === productId) reviews.delete(review.id);
      return { status: 204 };
    },
  };
}

function reviews({ customers, products, reviews, has, nextId, crashIf }) {
  function reviewsOf(productId) {
    found(products, productId);
    return new Map([...reviews].filter(([, review]) => review.productId === productId));
  }

  return {
    listReviews({ productId }) {
      const all = [...reviewsOf(productId).values()];
      const average = all.reduce((sum, { stars }) => sum + stars, 0) / all.length;
      return { body: { average: has("average of none") ? average : average || 0, reviews: all } };
    },
    createReview({ productId }, { author_id, stars, text }) {
      const others = reviewsOf(productId);
      if (!customers.has(author_id)) throw new Refusal(422, "no such author");
      if (some(others, (other) => other.author_id === author_id)) throw new Refusal(409, "reviewed already");
      crashIf("empty review", text === "");
      const id = nextId();
      reviews.set(id, { id, productId, author_id, stars, text });
      return { status: 201, headers: { location: `/products/${productId}/reviews/${id}` } };
    },
    readReview({ productId, reviewId }) {
      crashIf("unknown review", !reviewsOf(productId).has(reviewId));
      return { body: found(reviewsOf(productId), reviewId) };
    },
    deleteReview({ productId, reviewId }) {
      found(reviewsOf(productId), reviewId);
      if (!has("review not deleted")) reviews.delete(reviewId);
      return { status: 204 };
    },
  };
}

function coupons({ coupons, has, crashIf }) {
  const deleted = new Set();
  return {
    readCoupon: ({ code }) => ({ body: found(coupons, code) }),
    saveCoupon({ code }, { percent, starts_on, ends_on }) {
      if (ends_on < starts_on) throw new Refusal(422, "it ends before it starts");
      const status = coupons.has(code) ? 200 : 201;
      if (!has("coupon not saved")) coupons.set(code, { percent, starts_on, ends_on });
      return { status, body: { percent, starts_on, ends_on } };
    },
    deleteCoupon({ code }) {
      crashIf("second delete", deleted.has(code) && !coupons.has(code));
      if (coupons.delete(code)) deleted.add(code);
      return { status: 204 };
    },
  };
}

function orders({ stores, customers, products, coupons, orders, has, nextId, crashIf }) {
  function totalOf({ lines, coupon_code }) {
    let sum = 0;
    for (const { product_id, quantity } of lines) {
      crashIf("unknown product in a line", !products.has(product_id));
      if (!products.has(product_id)) throw new Refusal(422, "no such product");
      sum += products.get(product_id).price * quantity;
    }
    if (coupon_code !== undefined && !coupons.has(coupon_code)) throw new Refusal(422, "no such coupon");
    const total = Math.round((sum * (100 - (coupons.get(coupon_code)?.percent ?? 0))) / 100);
    return has("free order") && total === 0 ? null : total;
  }

  function move(number, from, to) {
    const order = found(orders, number);
    if (!from.includes(order.state)) throw new Refusal(409, `the order is ${order.state}`);
    order.state = to;
    return { body: { data: order } };
  }

  return {
    createOrder(_, body) {
      const { buyer, lines, delivery, express } = body;
      if (!customers.has(buyer.customer_id)) throw new Refusal(422, "no such customer");
      if (delivery.by === "pickup" && !stores.has(delivery.store_id)) throw new Refusal(422, "no such store");
      const total = totalOf(body);
      crashIf("pickup", delivery.by === "pickup");
      crashIf("most of a product", lines.map(({ quantity }) => quantity).includes(99));
      crashIf("express gift", express && lines.some(({ gift_wrap }) => gift_wrap));
      for (const { product_id, quantity } of lines) {
        const product = products.get(product_id);
        product.stock = Math.max(0, product.stock - quantity);
      }
      const order = { number: `A-${nextId()}`, state: "open", total, buyer, lines, delivery, express };
      orders.set(order.number, order);
      return { status: 201, body: { data: order } };
    },
    readOrder({ number }) {
      const order = found(orders, number);
      crashIf("order of a deleted product", !order.lines.every(({ product_id }) => products.has(product_id)));
      return { body: { data: order } };
    },
    deleteOrder({ number }) {
      if (found(orders, number).state === "shipped") throw new Refusal(409, "the order is shipped");
      orders.delete(number);
      return { status: 204 };
    },
    payOrder({ number }, { method, reference }) {
      const isOpen = found(orders, number).state === "open";
      crashIf("short transfer reference", isOpen && method === "transfer" && reference.length === 3);
      return move(number, ["open"], "paid");
    },
    shipOrder({ number }) {
      crashIf("ship unpaid", found(orders, number).state === "open");
      return move(number, ["paid"], "shipped");
    },
    cancelOrder({ number }) {
      crashIf("second cancel", found(orders, number).state === "cancelled");
      crashIf("cancel shipped", found(orders, number).state === "shipped");
      return move(number, ["open", "paid"], "cancelled");
    },
    readInvoice({ number, format = "text" }) {
      const { state, total } = found(orders, number);
      if (state !== "paid" && state !== "shipped") throw new Refusal(409, `the order is ${state}`);
      if (format === "pdf") throw new Refusal(501, "there is no PDF yet");
      crashIf("csv invoice", format === "csv");
      return { headers: { "content-type": format === "csv" ? "text/csv" : "text/plain" }, body: `total,${total}` };
    },
  };
}

function found(table, key) {
  if (!table.has(key)) throw new Refusal(404, "not found");
  return table.get(key);
}

function some(table, test) {
  return [...table.values()].some(test);
}

function picked(body, fields) {
  return Object.fromEntries(Object.entries(body).filter(([key]) => fields.includes(key)));
}

/** The same number gives the same id, so that two runs can be compared. */
function uuidOf(number) {
  const digits = createHash("sha256").update(String(number)).digest("hex");
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "$1-$2-4$3-8$4-$5");
}
