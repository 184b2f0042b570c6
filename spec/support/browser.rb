# frozen_string_literal: true

require "io/nonblock"
require "json"
require "timeout"
require "tmpdir"

# Headless Chromium, driven through the pipe of its debugging protocol. So it needs no port, and no gem that every
# bundle of this checkout would have to install.
class Browser
  PROGRAMS = %w[chromium chromium-browser google-chrome].freeze
  FLAGS = %w[--headless --remote-debugging-pipe --disable-gpu --disable-quic --no-first-run --disable-sync
             --disable-background-networking --disable-component-update --disable-dev-shm-usage].freeze
  KEY_CODES = { "Tab" => 9, "Enter" => 13, "Escape" => 27, "ArrowRight" => 39, "ArrowDown" => 40 }.freeze
  SECONDS = 60

  # What the browser has reported since the page was opened, as [name, parameters].
  attr_reader :events

  def initialize
    @events = []
    @serial = 0
    start
    target = command("Target.createTarget", url: "about:blank").fetch("targetId")
    @session = command("Target.attachToTarget", targetId: target, flatten: true).fetch("sessionId")
    %w[Page Runtime Log Network].each { |domain| command("#{domain}.enable") }
  end

  def open(path, scheme: "light")
    command("Emulation.setEmulatedMedia", features: [{ name: "prefers-color-scheme", value: scheme }])
    events.clear
    command("Page.navigate", url: "file://#{path}")["errorText"]&.then { |error| raise "#{path}: #{error}" }
    Timeout.timeout(SECONDS) { sleep 0.02 until evaluate("location.protocol + document.readyState") == "file:complete" }
    self
  end

  def evaluate(script)
    answer = command("Runtime.evaluate", expression: script, returnByValue: true, awaitPromise: true)
    answer["exceptionDetails"] ? raise(answer.to_s) : answer.dig("result", "value")
  end

  # The text of each match that is on show.
  def texts(selector)
    matches = "[...document.querySelectorAll(#{selector.to_json})]"
    evaluate("#{matches}.filter(match => match.checkVisibility()).map(match => match.textContent)")
  end

  def press(*keys)
    keys.each do |key|
      text = key == "Enter" ? "\r" : (key if key.size == 1)
      event = { key:, text:, windowsVirtualKeyCode: KEY_CODES[key] }.compact
      %w[keyDown keyUp].each { |type| command("Input.dispatchKeyEvent", type:, **event) }
    end
    evaluate("new Promise(done => setTimeout(done))")
  end

  def command(method, **params)
    @commands.write({ id: @serial += 1, method:, params:, sessionId: @session }.compact.to_json, "\0")
    loop do
      message = receive
      return message.fetch("result") { raise message.to_s } if message["id"] == @serial

      events << message.values_at("method", "params")
    end
  end

  def close
    Process.kill(:TERM, @pid)
    Process.wait(@pid)
  end

  private

  def start
    input, @commands = IO.pipe
    @answers, output = IO.pipe
    [input, output].each { |pipe| pipe.nonblock = false }
    flags = [*FLAGS, "--user-data-dir=#{Dir.mktmpdir("browser", TestApp.parent_dir)}"]
    flags << "--no-sandbox" if Process.euid.zero?
    @pid = spawn(program, *flags, 3 => input, 4 => output, %i[out err] => File::NULL)
    [input, output].each(&:close)
  end

  def program
    paths = ENV.fetch("PATH").split(File::PATH_SEPARATOR).product(PROGRAMS).map { |parts| File.join(parts) }
    paths.find { |path| File.executable?(path) } or raise "Chromium is not on the PATH. Run bin/setup."
  end

  def receive
    text = Timeout.timeout(SECONDS) { @answers.gets("\0", chomp: true) } or raise "Chromium has stopped."
    JSON.parse(text.force_encoding(Encoding::UTF_8))
  end
end
