"""Serves a small Hugging Face model as an OpenAI-compatible endpoint on loopback, to try the model features by hand.

    pip install torch transformers sentencepiece
    python bench/small-model.py [PORT] [MODEL]
    lineage-guard describe --model-url http://127.0.0.1:8808/v1 --model flan-t5-base

Each prompt's length and its reply are logged to standard error.
"""

import json
import sys
import time
from http.server import BaseHTTPRequestHandler, HTTPServer

from transformers import AutoModelForSeq2SeqLM, AutoTokenizer

PORT = int(sys.argv[1]) if len(sys.argv) > 1 else 8808
NAME = sys.argv[2] if len(sys.argv) > 2 else "google/flan-t5-base"
MOST_TOKENS = 64

tokenizer = AutoTokenizer.from_pretrained(NAME)
model = AutoModelForSeq2SeqLM.from_pretrained(NAME)


def complete(messages: list[dict[str, str]]) -> dict:
    inputs = tokenizer("\n\n".join(message["content"] for message in messages), return_tensors="pt")
    output = model.generate(**inputs, max_new_tokens=MOST_TOKENS)[0]
    text = tokenizer.decode(output, skip_special_tokens=True)
    ending = "stop" if output[-1] == tokenizer.eos_token_id else "length"
    print(f"{inputs.input_ids.shape[1]} tokens -> {text!r} ({ending})", file=sys.stderr, flush=True)
    choice = {"index": 0, "message": {"role": "assistant", "content": text}, "finish_reason": ending}
    return {"id": "chatcmpl-0", "object": "chat.completion", "created": int(time.time()), "model": NAME, "choices": [choice]}


class Handler(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        request = json.loads(self.rfile.read(int(self.headers["content-length"])))
        body = json.dumps(complete(request["messages"])).encode()
        self.send_response(200)
        self.send_header("content-type", "application/json")
        self.send_header("content-length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


print(f"{NAME} on http://127.0.0.1:{PORT}/v1", file=sys.stderr, flush=True)
HTTPServer(("127.0.0.1", PORT), Handler).serve_forever()
