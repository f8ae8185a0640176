"""A real `flowshop serve`, in a process of its own."""

import subprocess
import sys
from urllib.parse import parse_qs, urlsplit

import httpx


class Served:
    """`client` sends the token. Leaving the block kills the server, with no chance to tidy up."""

    def __init__(self, folder, *arguments, command=(sys.executable, "-m", "flowshop"), **options):
        line = [*command, "serve", "--no-browser", "--folder", folder, *arguments]
        self.process = subprocess.Popen(line, stdout=subprocess.PIPE, text=True, **options)
        self.address = self.process.stdout.readline().strip()
        parts = urlsplit(self.address)
        self.port, (self.token,) = parts.port, parse_qs(parts.query)["token"]
        self.client = httpx.Client(
            base_url=f"http://{parts.netloc}",
            headers={"Authorization": f"Bearer {self.token}"},
            timeout=300,
            trust_env=False,
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.client.close()
        self.process.kill()
        self.process.communicate()
