# frozen_string_literal: true

require "socket"

module Ote
  class Handler
    class Fences
      # Refuses outgoing connections, as a host that is down would. The scratch database needs none.
      module Network
        # Prepended to TCPSocket and UNIXSocket, which connect as they are made. Their servers are subclasses.
        module Opening
          def initialize(*address, **)
            Network.refuse(address.first(2)) unless respond_to?(:listen)
            super
          end
        end

        # Prepended to Socket's class, to refuse before the host's name is looked up.
        module Dialling
          def tcp(host, port, *, **)
            Network.refuse([host, port])
            super
          end
        end

        # Prepended to Socket and UDPSocket.
        module Connecting
          def connect(*address)
            Network.refuse(address)
            super
          end

          def connect_nonblock(address, **)
            Network.refuse([address])
            super
          end

          def send(message, flags = 0, *address)
            Network.refuse(address) if address.any?
            super
          end
        end

        # Prepended to Ethon::Easy, through which Typhoeus drives libcurl without Ruby's sockets.
        module Curl
          def url=(url)
            Network.refuse([url.to_s[%r{//(?:[^/@]*@)?([^/?#]*)}, 1]])
            super
          end
        end

        class << self
          def install
            [TCPSocket, UNIXSocket].each { |socket| socket.prepend(Opening) }
            [Socket, UDPSocket].each { |socket| socket.prepend(Connecting) }
            Socket.singleton_class.prepend(Dialling)
            Ethon::Easy.prepend(Curl) if defined?(Ethon::Easy)
          end

          def refuse(address)
            stopped = Fences.stop?(:network) { "a connection to #{address.map { |part| describe(part) }.join(":")}" }
            raise Errno::ECONNREFUSED, "stopped by Ote" if stopped
          end

          private

          def describe(part)
            part = Addrinfo.new(part) if part.is_a?(String) && part.include?("\0")
            part.is_a?(Addrinfo) ? part.inspect_sockaddr : part.to_s
          end
        end
      end
    end
  end
end
