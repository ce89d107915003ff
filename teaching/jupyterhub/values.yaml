# Values for the Helm chart of Zero to JupyterHub. IT HAS NOT BEEN RUN, nor the Dockerfile built.
# Replace each word in capitals, and keep the file private once it holds the secret.
hub:
  config:
    JupyterHub:
      authenticator_class: github # or your institution's login
    GitHubOAuthenticator:
      client_id: CLIENT_ID
      client_secret: CLIENT_SECRET
      oauth_callback_url: https://HOST/hub/oauth_callback
    Authenticator:
      allow_all: false
      allow_existing_users: false
      allowed_users: [STUDENT]
      auth_refresh_strict: true # apply the check below to tokens, as to cookies
  extraConfig:
    # By itself the hub reads the list only at a login, so a leaver's cookie and tokens would work on.
    listed-only: |
      from jupyterhub.app import JupyterHub

      Login = JupyterHub.authenticator_class.validate(None, c.JupyterHub.authenticator_class)

      class ListedOnly(Login):
          async def refresh_user(self, user, handler=None):
              if user.name not in self.allowed_users | self.admin_users:
                  return False
              return await super().refresh_user(user, handler)

      c.JupyterHub.authenticator_class = ListedOnly

proxy:
  https:
    enabled: true
    hosts: [HOST]
    letsencrypt:
      contactEmail: EMAIL

singleuser:
  image:
    name: IMAGE # built from the Dockerfile beside this file
    tag: TAG
  # Each student has a pod and a volume of their own. The volume hides whatever the image has in
  # the home folder, so the lessons are copied at each start.
  cmd:
    - /bin/sh
    - -c
    - python -c "import surfacelab as sl; sl.course.copy_lessons()"; exec jupyterhub-singleuser
  defaultUrl: /lab/tree/surfacelab-lessons/00_start_here.ipynb
  storage:
    capacity: 1Gi
  memory:
    guarantee: 512M
    limit: 2G
  cpu:
    guarantee: 0.1
    limit: 2
  extraFiles:
    idle-kernels:
      mountPath: /etc/jupyter/jupyter_server_config.json
      data:
        MappingKernelManager:
          cull_idle_timeout: 3600
          cull_interval: 300
          cull_connected: true

cull:
  enabled: true
  timeout: 7200
