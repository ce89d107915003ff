# The students' image for values.yaml. It has not been built. From the root of the repository:
#   docker build -f teaching/jupyterhub/Dockerfile --build-arg HUB_VERSION=... -t IMAGE:TAG .
FROM python:3.12-slim
# rasterio's wheel needs this library, which the slim image lacks.
RUN apt-get update && apt-get install --yes --no-install-recommends libexpat1 \
    && rm -rf /var/lib/apt/lists/*
# The version of JupyterHub that your release of the chart runs.
ARG HUB_VERSION
# Not the whole repository, which holds the assignments' solutions.
COPY pyproject.toml README.md LICENSE /tmp/source/
COPY surfacelab /tmp/source/surfacelab
COPY notebooks /tmp/source/notebooks
RUN pip install --no-cache-dir "/tmp/source[lab]" "jupyterhub==${HUB_VERSION}" \
    && python -c "import rasterio" \
    && useradd --create-home --uid 1000 jovyan
USER jovyan
WORKDIR /home/jovyan
