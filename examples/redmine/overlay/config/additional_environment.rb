# frozen_string_literal: true

# Debian's package would look under instances/.
config.paths["config/database"] = "config/database.yml"
