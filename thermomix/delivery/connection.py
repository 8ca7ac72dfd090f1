"""The Jupyter server's link from a kernel to the browser, without the wait that it has by default."""

from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection


class PromptConnection(ZMQChannelsWebsocketConnection):
    """Turns Nagle's algorithm off. It holds each new frame of a slider back by up to 40 ms."""

    def connect(self) -> Any:
        self.websocket_handler.set_nodelay(True)
        return super().connect()
