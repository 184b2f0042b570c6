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
  KEY_CODES = { "Tab" => 9, "Enter" => 13, "Escape" => 27, "ArrowLeft" => 37, "ArrowUp" => 38, "ArrowRight" => 39,
                "ArrowDown" => 40 }.freeze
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

  def open(path, scheme: "light", width: 1280)
    visit("about:blank", "about:")
    command("Emulation.setDeviceMetricsOverride", width:, height: 800, deviceScaleFactor: 1, mobile: false)
    command("Emulation.setEmulatedMedia", features: [{ name: "prefers-color-scheme", value: scheme }])
    events.clear
    visit("file://#{path}", "file:")
  end

  # As its button would.
  def back
    history = command("Page.getNavigationHistory")
    entry = history.fetch("entries").fetch(history.fetch("currentIndex") - 1)
    command("Page.navigateToHistoryEntry", entryId: entry.fetch("id"))
    wait_for { evaluate("location.href + document.readyState") == "#{entry.fetch("url")}complete" }
  end

  def visit(url, protocol)
    command("Page.navigate", url:)["errorText"]&.then { |error| raise "#{url}: #{error}" }
    wait_for { evaluate("location.protocol + document.readyState") == "#{protocol}complete" }
  end

  def focus(selector) = evaluate("document.querySelector(#{selector.to_json}).focus()").then { self }

  # Whether the focused element, or the one that a script gives, is in the window with nothing over it.
  def uncovered?(element = "document.activeElement") = evaluate(<<~JS)
    ((element, box = element.getBoundingClientRect()) =>
      [[box.left + 3, box.top + 3], [box.right - 3, box.bottom - 3]]
        .every(point => element.contains(document.elementFromPoint(...point))))(#{element})
  JS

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
    settle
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

  # A page that is being left answers with an error.
  def wait_for
    Timeout.timeout(SECONDS) do
      sleep 0.02 until yield
    rescue RuntimeError => e
      e.message.match?(/navigated|context|not attached/i) ? retry : raise
    end
    settle
  end

  def settle = evaluate("new Promise(done => setTimeout(done))").then { self }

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
