"""A small FastAPI service, which writes its own OpenAPI document."""

from datetime import datetime, timezone
from typing import Literal, Optional, Union
from uuid import UUID, uuid4

from fastapi import FastAPI, HTTPException
from fastapi.responses import JSONResponse
from pydantic import BaseModel, Field

app = FastAPI(title="Shop")
orders = {}


class Card(BaseModel):
    kind: Literal["card"]
    last_digits: str


class Invoice(BaseModel):
    kind: Literal["invoice"]
    days: int


class NewOrder(BaseModel):
    payment: Union[Card, Invoice] = Field(discriminator="kind")
    note: Optional[str] = None


class Order(NewOrder):
    id: UUID
    placed_at: datetime


# Pydantic 1 does not mark an optional field as nullable in the document, so a missing note is left out.
@app.post("/orders/", status_code=201, response_model_exclude_none=True)
def place_order(new: NewOrder) -> Order:
    order = Order(id=uuid4(), placed_at=datetime.now(timezone.utc), payment=new.payment, note=new.note)
    orders[order.id] = order
    return order


@app.get("/orders/sample", response_model=Order)
def sample_order():
    # FastAPI does not validate a response that a route builds itself, so this wrong `days` gets out.
    payment = {"kind": "invoice", "days": "30"}
    return JSONResponse({"id": str(uuid4()), "placed_at": "2026-01-15T12:00:00Z", "payment": payment})


@app.get("/orders/{order_id}", response_model_exclude_none=True)
def get_order(order_id: UUID) -> Order:
    if order_id not in orders:
        raise HTTPException(404, "no such order")
    return orders[order_id]


@app.delete("/orders/{order_id}", status_code=204)
def cancel_order(order_id: UUID):
    orders.pop(order_id, None)
