# `sam build` runs these from the project's root, where `make install` has run.
build-BaseLayer: NAME = base
build-DataLayer: NAME = data
build-JoseLayer: NAME = jose
build-PdfLayer: NAME = pdf
build-ScienceLayer: NAME = science

build-BaseLayer build-DataLayer build-JoseLayer build-PdfLayer build-ScienceLayer:
	$(MAKE) install
	.venv/bin/python -m layers.build $(NAME) "$(ARTIFACTS_DIR)"
