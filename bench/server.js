// The server for the benchmarks, in a process of its own so that its work is not counted.
import { createServer } from "node:http";

const USER = JSON.stringify({
  id: 7,
  name: "Ada",
  active: true,
  role: "admin",
  tags: ["a", "b"],
  address: { city: "Bath" },
});

createServer((request, response) => {
  response.writeHead(200, { "content-type": "application/json" });
  if (request.method === "POST") {
    const chunks = [];
    request.on("data", (chunk) => chunks.push(chunk)).on("end", () => response.end(Buffer.concat(chunks)));
  } else {
    response.end(USER);
  }
}).listen(process.env.PORT, "127.0.0.1");
