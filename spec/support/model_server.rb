# frozen_string_literal: true

require "json"
require "socket"

# A stand-in for a model's Responses API, on loopback. It gives one answer to everything, and keeps the requests.
class ModelServer
  NOT_FOUND = "HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n"

  attr_reader :requests

  def self.open(answer)
    server = new(answer)
    yield server
  ensure
    server&.close
  end

  def initialize(answer)
    @answer = answer
    @requests = []
    @socket = TCPServer.new("127.0.0.1", 0)
    @thread = Thread.new { loop { Thread.new(@socket.accept) { |client| serve(client) } } }
  end

  def url = "http://127.0.0.1:#{@socket.addr[1]}"
  def close = @thread.kill.join.then { @socket.close }

  private

  def serve(client)
    head = client.gets("\r\n\r\n").to_s
    return client.write(NOT_FOUND) unless head.start_with?("POST /responses")

    requests << client.read(head[/^content-length: (\d+)/i, 1].to_i)
    client.write("HTTP/1.1 200 OK\r\nContent-Type: text/event-stream\r\nConnection: close\r\n\r\n", *events)
  ensure
    client.close
  end

  def events
    item = { type: "message", role: "assistant", id: "m", content: [{ type: "output_text", text: @answer }] }
    [{ type: "response.created", response: { id: "r" } }, { type: "response.output_item.done", item: },
     { type: "response.completed", response: { id: "r" } }]
      .map { "event: #{_1[:type]}\ndata: #{JSON.generate(_1)}\n\n" }
  end
end
