AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: dgmon turns logger files from on-site generators into quality-flagged hourly data.

Parameters:
  AdminTokenSha256:
    Type: String
    NoEcho: true
    AllowedPattern: "[0-9a-f]{64}"
    Description: The SHA-256 of the admin token, in hex. The token itself is kept nowhere.
  MailFrom:
    Type: String
    AllowedPattern: "[^@\\s]+@[^@\\s]+"
    Description: The sender of reports and alarms. SES must have verified it, or its domain.
  PublicUrl:
    Type: String
    Default: ""
    AllowedPattern: "(https://[^/]+)?"
    Description: The API's address, where a domain of your own stands before it.
  OidcIssuer:
    Type: String
    Default: ""
    AllowedPattern: "(https://\\S+)?"
    Description: The OpenID Connect provider that people sign in with. Empty leaves only tokens.
  OidcClientId:
    Type: String
    Default: ""
    Description: The console's client at that provider.
  OidcClientSecret:
    Type: String
    Default: ""
    NoEcho: true
    Description: Only for a provider that has no public clients.
  WeatherUrl:
    Type: String
    Default: https://mesonet.agron.iastate.edu/cgi-bin/request/asos.py
    Description: Where airport temperatures are fetched from. Empty fetches none.
  OperatorEmail:
    Type: String
    Default: ""
    Description: Subscribed to the operators' topic, which gets alarms, dead letters and failures.
  DatabaseName:
    Type: String
    Default: dgmon
    AllowedPattern: "[a-z0-9_]+"
    Description: The Glue database that Athena reads. A second stack in one account and region needs another.
  Workers:
    Type: Number
    Default: 2
    MinValue: 2
    MaxValue: 1000
    Description: How many files are read, and how many sites calculated, at once. 2 suits an account with ten Lambda slots.
  ReportWorkers:
    Type: Number
    Default: 2
    MinValue: 2
    MaxValue: 20
    Description: How many reports are made at once. Together they send no more mails a second than two do.
  MailPauseSeconds:
    Type: Number
    Default: 0.3
    MinValue: 0
    Description: The pause between two mails of one sender. Take 4 divided by SES's sending rate a second.

Conditions:
  HasPublicUrl: !Not [!Equals [!Ref PublicUrl, ""]]
  HasOperatorEmail: !Not [!Equals [!Ref OperatorEmail, ""]]

Globals:
  Function:
    Runtime: python3.13
    Architectures: [x86_64]
    Handler: app.handler
    Layers: [!Ref BaseLayer]
    LoggingConfig: {LogGroup: !Ref Logs}
    Environment:
      Variables:
        INBOX_BUCKET: !Ref InboxBucket
        DATA_BUCKET: !Ref DataBucket
        TABLE: !Ref Table
        AGGREGATE_QUEUE_URL: !Ref AggregateQueue
        REPORTS_QUEUE_URL: !Ref ReportsQueue
        FRESHNESS_QUEUE_URL: !Ref FreshnessQueue
        WEATHER_QUEUE_URL: !Ref WeatherQueue
        ANOMALIES_QUEUE_URL: !Ref AnomaliesQueue
        INGEST_QUEUE_URL: !Ref IngestQueue
        OPERATOR_TOPIC_ARN: !Ref OperatorTopic
        ADMIN_TOKEN_SHA256: !Ref AdminTokenSha256
        MAIL_FROM: !Ref MailFrom
        PUBLIC_URL: !Ref PublicUrl
        MAIL_PAUSE_S: !Ref MailPauseSeconds
        # The dimension of every metric, so that two stacks in one region do not answer for each other.
        POWERTOOLS_SERVICE_NAME: !Ref AWS::StackName
        # polars would spill to /var/tmp, which is read-only in Lambda.
        POLARS_OOC_SPILL_DIR: /tmp/polars-spill

Resources:
  InboxBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    DependsOn: IngestQueuePolicy  # S3 sends a test event as it sets up the notification
    Properties:
      VersioningConfiguration: {Status: Enabled}
      BucketEncryption:
        ServerSideEncryptionConfiguration: [{ServerSideEncryptionByDefault: {SSEAlgorithm: AES256}}]
      PublicAccessBlockConfiguration:
        {BlockPublicAcls: true, BlockPublicPolicy: true, IgnorePublicAcls: true, RestrictPublicBuckets: true}
      CorsConfiguration:
        CorsRules: [{AllowedOrigins: ["*"], AllowedMethods: [POST], AllowedHeaders: ["*"]}]
      LifecycleConfiguration:
        Rules: [{Status: Enabled, AbortIncompleteMultipartUpload: {DaysAfterInitiation: 7}}]
      NotificationConfiguration:
        QueueConfigurations:
          - Event: s3:ObjectCreated:*
            Queue: !GetAtt IngestQueue.Arn
  InboxBucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref InboxBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt InboxBucket.Arn, !Sub "${InboxBucket.Arn}/*"]
            Condition: {Bool: {aws:SecureTransport: "false"}}

  DataBucket:
    Type: AWS::S3::Bucket
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      VersioningConfiguration: {Status: Enabled}
      BucketEncryption:
        ServerSideEncryptionConfiguration: [{ServerSideEncryptionByDefault: {SSEAlgorithm: AES256}}]
      PublicAccessBlockConfiguration:
        {BlockPublicAcls: true, BlockPublicPolicy: true, IgnorePublicAcls: true, RestrictPublicBuckets: true}
      CorsConfiguration:
        CorsRules: [{AllowedOrigins: ["*"], AllowedMethods: [GET, HEAD], AllowedHeaders: ["*"]}]
      LifecycleConfiguration:
        # Nothing under sites/ ever expires.
        Rules:
          - {Status: Enabled, Prefix: hourly/, ExpiredObjectDeleteMarker: true, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
          - {Status: Enabled, Prefix: snapshot/, ExpiredObjectDeleteMarker: true, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
          - {Status: Enabled, Prefix: records/, ExpiredObjectDeleteMarker: true, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
          - {Status: Enabled, Prefix: dry-runs/, ExpirationInDays: 1, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
          - {Status: Enabled, Prefix: overflow/, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
          - {Status: Enabled, Prefix: work/, NoncurrentVersionExpiration: {NoncurrentDays: 7}}
          - {Status: Enabled, Prefix: downloads/, ExpirationInDays: 7, NoncurrentVersionExpiration: {NoncurrentDays: 1}}
  DataBucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref DataBucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt DataBucket.Arn, !Sub "${DataBucket.Arn}/*"]
            Condition: {Bool: {aws:SecureTransport: "false"}}

  # All of it can be rebuilt from the data bucket. DynamoDB encrypts it by default.
  Table:
    Type: AWS::DynamoDB::Table
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties:
      BillingMode: PAY_PER_REQUEST
      AttributeDefinitions:
        - {AttributeName: pk, AttributeType: S}
        - {AttributeName: sk, AttributeType: S}
      KeySchema:
        - {AttributeName: pk, KeyType: HASH}
        - {AttributeName: sk, KeyType: RANGE}
      TimeToLiveSpecification: {AttributeName: expires, Enabled: true}

  OperatorTopic:
    Type: AWS::SNS::Topic
  OperatorSubscription:
    Type: AWS::SNS::Subscription
    Condition: HasOperatorEmail
    Properties: {TopicArn: !Ref OperatorTopic, Protocol: email, Endpoint: !Ref OperatorEmail}

  IngestQueuePolicy:
    Type: AWS::SQS::QueuePolicy
    Properties:
      Queues: [!Ref IngestQueue]
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Principal: {Service: s3.amazonaws.com}
            Action: sqs:SendMessage
            Resource: !GetAtt IngestQueue.Arn
            # Not the bucket's ARN, since the bucket depends on this policy.
            Condition: {StringEquals: {aws:SourceAccount: !Ref AWS::AccountId}}
  IngestQueue:
    Type: AWS::SQS::Queue
    Properties:
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt IngestDeadLetters.Arn
        maxReceiveCount: 5
  IngestDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  AggregateQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt AggregateDeadLetters.Arn
        maxReceiveCount: 5
  AggregateDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  ReportsQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 1800
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt ReportsDeadLetters.Arn
        maxReceiveCount: 5
  ReportsDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  FreshnessQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 1800
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt FreshnessDeadLetters.Arn
        maxReceiveCount: 5
  FreshnessDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  WeatherQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 1800
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt WeatherDeadLetters.Arn
        maxReceiveCount: 5
  WeatherDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  AnomaliesQueue:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      VisibilityTimeout: 5400
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true
      RedrivePolicy:
        deadLetterTargetArn: !GetAtt AnomaliesDeadLetters.Arn
        maxReceiveCount: 5
  AnomaliesDeadLetters:
    Type: AWS::SQS::Queue
    Properties:
      FifoQueue: true
      MessageRetentionPeriod: 1209600
      SqsManagedSseEnabled: true

  HttpApi:
    Type: AWS::Serverless::HttpApi
    Properties:
      DefaultRouteSettings: {ThrottlingRateLimit: 100, ThrottlingBurstLimit: 200}
      # These are open to anyone, and calculate on demand. Before you remove one, see Upgrades in docs/deployment.md.
      RouteSettings:
        # BEGIN routes of throttles, written by `make generated`
        ANY /v1/sites: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites.geojson: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/hourly: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/summary: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/flags: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/totals: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/performance: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/log: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/headlines: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/summary: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/totals: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/map: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/performance: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/peers: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/changes: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/expected: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/anomalies: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/intervals: {ThrottlingRateLimit: 10, ThrottlingBurstLimit: 20}
        ANY /v1/sites/{site_id}/download: {ThrottlingRateLimit: 5, ThrottlingBurstLimit: 20}
        ANY /v1/load: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/load/sample-size: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/load: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/load/weather: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/load/cogeneration: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/load/wind: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/load/solar: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/bills: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/bills/comparison: {ThrottlingRateLimit: 2, ThrottlingBurstLimit: 10}
        ANY /v1/sites/{site_id}/notes: {ThrottlingRateLimit: 1, ThrottlingBurstLimit: 5}
        # END routes of throttles

  Logs:
    Type: AWS::Logs::LogGroup
    DeletionPolicy: Delete
    UpdateReplacePolicy: Delete
    Properties: {RetentionInDays: 90}

  BaseLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64, WorkingDirectory: .}
    Properties: {ContentUri: layers, CompatibleRuntimes: [python3.13], Description: dgmon with boto3 and pydantic}

  DataLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64, WorkingDirectory: .}
    Properties: {ContentUri: layers, CompatibleRuntimes: [python3.13], Description: polars}

  JoseLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64, WorkingDirectory: .}
    Properties: {ContentUri: layers, CompatibleRuntimes: [python3.13], Description: PyJWT and cryptography}

  PdfLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64, WorkingDirectory: .}
    Properties: {ContentUri: layers, CompatibleRuntimes: [python3.13], Description: WeasyPrint with Pango and fonts}

  ScienceLayer:
    Type: AWS::Serverless::LayerVersion
    Metadata: {BuildMethod: makefile, BuildArchitecture: x86_64, WorkingDirectory: .}
    Properties: {ContentUri: layers, CompatibleRuntimes: [python3.13], Description: numpy and scipy}

  ApiFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/api
      Role: !GetAtt ApiRole.Arn
      Layers: [!Ref JoseLayer]
      MemorySize: 1024
      Timeout: 29
      Environment:
        Variables:
          OIDC_ISSUER: !Ref OidcIssuer
          OIDC_CLIENT_ID: !Ref OidcClientId
          OIDC_CLIENT_SECRET: !Ref OidcClientSecret
      Events:
        # Every path that no other function has, the console's too.
        Default: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi}}
        # A throttle needs a route of its own.
        # BEGIN routes of api, written by `make generated`
        Sites: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites"}}
        SitesGeojson: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites.geojson"}}
        SiteHourly: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/hourly"}}
        SiteSummary: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/summary"}}
        SiteFlags: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/flags"}}
        SiteTotals: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/totals"}}
        SitePerformance: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/performance"}}
        SiteLog: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/log"}}
        SiteHeadlines: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/headlines"}}
        Summary: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/summary"}}
        Totals: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/totals"}}
        Map: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/map"}}
        Performance: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/performance"}}
        SitePeers: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/peers"}}
        SiteChanges: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/changes"}}
        SiteExpected: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/expected"}}
        SiteAnomalies: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/anomalies"}}
        # END routes of api

  AnalysisFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/analysis
      Role: !GetAtt AnalysisRole.Arn
      Layers: [!Ref DataLayer]
      MemorySize: 2048
      Timeout: 29
      Events:
        # BEGIN routes of analysis, written by `make generated`
        SiteIntervals: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/intervals"}}
        SiteTrace: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/trace"}}
        SiteDownload: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/download"}}
        SiteDryRunsSettings: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/dry-runs/settings"}}
        SiteDryRunsCorrection: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/dry-runs/correction"}}
        Drafts: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/drafts"}}
        DraftsPreview: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/drafts/preview"}}
        SiteMetering: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/metering"}}
        SiteDrafts: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/drafts"}}
        SiteCommissioning: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/commissioning"}}
        # END routes of analysis

  ResearchFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/research
      Role: !GetAtt ResearchRole.Arn
      Layers: [!Ref ScienceLayer]
      MemorySize: 2048
      Timeout: 29
      Events:
        # BEGIN routes of research, written by `make generated`
        Load: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/load"}}
        LoadSampleSize: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/load/sample-size"}}
        SiteLoad: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/load"}}
        SiteLoadWeather: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/load/weather"}}
        SiteLoadCogeneration: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/load/cogeneration"}}
        SiteLoadWind: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/load/wind"}}
        SiteLoadSolar: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/load/solar"}}
        SiteBills: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/bills"}}
        SiteBillsComparison: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/bills/comparison"}}
        SiteBillsBillId: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/bills/{bill_id}"}}
        SiteSimulations: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/simulations"}}
        SiteSimulationsCalibration: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/simulations/calibration"}}
        SiteSimulationsPopulation: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/simulations/population"}}
        # END routes of research

  # Not ReportsFunction: a public route must not have its rights to write and to send mail.
  SheetFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/sheet
      Role: !GetAtt SheetRole.Arn
      Layers: [!Ref PdfLayer]
      MemorySize: 1769
      Timeout: 29
      Environment:
        Variables:
          FONTCONFIG_FILE: /opt/fonts/fonts.conf
          LD_LIBRARY_PATH: /opt/lib:/var/lang/lib:/lib64:/usr/lib64:/var/runtime:/var/runtime/lib
      Events:
        # BEGIN routes of sheet, written by `make generated`
        SiteNotes: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/sites/{site_id}/notes"}}
        # END routes of sheet

  UpkeepFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/upkeep
      Role: !GetAtt UpkeepRole.Arn
      MemorySize: 1024
      Timeout: 29
      Environment:
        Variables:
          INGEST_DEAD_QUEUE_URL: !Ref IngestDeadLetters
          AGGREGATE_DEAD_QUEUE_URL: !Ref AggregateDeadLetters
          REPORTS_DEAD_QUEUE_URL: !Ref ReportsDeadLetters
          FRESHNESS_DEAD_QUEUE_URL: !Ref FreshnessDeadLetters
          WEATHER_DEAD_QUEUE_URL: !Ref WeatherDeadLetters
          ANOMALIES_DEAD_QUEUE_URL: !Ref AnomaliesDeadLetters
      Events:
        # BEGIN routes of upkeep, written by `make generated`
        Rebuilds: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/rebuilds"}}
        RebuildsRebuildId: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/rebuilds/{rebuild_id}"}}
        DeadLetters: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/dead-letters"}}
        DeadLettersReplay: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/dead-letters/replay"}}
        Archive: {Type: HttpApi, Properties: {ApiId: !Ref HttpApi, Method: ANY, Path: "/v1/archive"}}
        # END routes of upkeep

  IngestFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/ingest
      Role: !GetAtt IngestRole.Arn
      Layers: [!Ref DataLayer]
      MemorySize: 3008
      Timeout: 900
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt IngestQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: !Ref Workers}
            FunctionResponseTypes: [ReportBatchItemFailures]

  AggregateFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/aggregate
      Role: !GetAtt AggregateRole.Arn
      Layers: [!Ref DataLayer]
      MemorySize: 3008
      Timeout: 900
      # A long recalculation goes on by a message to the function's own queue.
      RecursiveLoop: Allow
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt AggregateQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: !Ref Workers}
            FunctionResponseTypes: [ReportBatchItemFailures]

  ReportsFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/reports
      Role: !GetAtt ReportsRole.Arn
      Layers: [!Ref PdfLayer]
      MemorySize: 1769
      Timeout: 300
      Environment:
        Variables:
          MAIL_SENDERS: !Ref ReportWorkers
          FONTCONFIG_FILE: /opt/fonts/fonts.conf
          # The layer's libraries first: the system has an older GLib.
          LD_LIBRARY_PATH: /opt/lib:/var/lang/lib:/lib64:/usr/lib64:/var/runtime:/var/runtime/lib
      RecursiveLoop: Allow
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt ReportsQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: !Ref ReportWorkers}
            FunctionResponseTypes: [ReportBatchItemFailures]
        Snapshot: {Type: Schedule, Properties: {Schedule: "cron(0 13 * * ? *)", Input: '{"snapshot": true}'}}
        # On the second, when the last day's files are in.
        Monthly: {Type: Schedule, Properties: {Schedule: "cron(0 14 2 * ? *)"}}
        Daily: {Type: Schedule, Properties: {Schedule: "cron(0 15 * * ? *)", Input: '{"catch_up": true}'}}

  FreshnessFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/freshness
      Role: !GetAtt FreshnessRole.Arn
      MemorySize: 512
      Timeout: 300
      Environment:
        Variables:
          CONSOLE_URL: !If
            - HasPublicUrl
            - !Ref PublicUrl
            - !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt FreshnessQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: 2}
            FunctionResponseTypes: [ReportBatchItemFailures]
        Hourly: {Type: Schedule, Properties: {Schedule: "cron(20 * * * ? *)"}}
        Snapshot: {Type: Schedule, Properties: {Schedule: "cron(5,15,25,35,45,55 * * * ? *)", Input: '{"snapshot": true}'}}

  WeatherFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/weather
      Role: !GetAtt WeatherRole.Arn
      MemorySize: 512
      Timeout: 300
      RecursiveLoop: Allow
      Environment:
        Variables:
          WEATHER_URL: !Ref WeatherUrl
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt WeatherQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: 2}
            FunctionResponseTypes: [ReportBatchItemFailures]
        Daily: {Type: Schedule, Properties: {Schedule: "cron(10 9 * * ? *)"}}
        AfterAFailure: {Type: Schedule, Properties: {Schedule: "cron(10 15 * * ? *)", Input: '{"catch_up": true}'}}

  AnomaliesFunction:
    Type: AWS::Serverless::Function
    Properties:
      CodeUri: functions/anomalies
      Role: !GetAtt AnomaliesRole.Arn
      Layers: [!Ref DataLayer]
      MemorySize: 1769
      Timeout: 900
      Events:
        Queue:
          Type: SQS
          Properties:
            Queue: !GetAtt AnomaliesQueue.Arn
            BatchSize: 1
            ScalingConfig: {MaximumConcurrency: 2}
            FunctionResponseTypes: [ReportBatchItemFailures]
        # After the night's files and the weather, and before the reports.
        Daily: {Type: Schedule, Properties: {Schedule: "cron(40 11 * * ? *)"}}

  # tests/stack/rights.py holds every call of every test against these. Without s3:ListBucket, a missing key is a 403.
  ApiRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: api
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*"
                  - !Sub "${DataBucket.Arn}/work/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/journal/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
                  - !Sub "${InboxBucket.Arn}/forms/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: [!GetAtt DataBucket.Arn, !GetAtt InboxBucket.Arn]
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource:
                  - !GetAtt AggregateQueue.Arn
                  - !GetAtt ReportsQueue.Arn
                  - !GetAtt FreshnessQueue.Arn
                  - !GetAtt WeatherQueue.Arn
                  - !GetAtt AnomaliesQueue.Arn

  AnalysisRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: analysis
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*"
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/downloads/*"
                  - !Sub "${DataBucket.Arn}/dry-runs/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/downloads/*"
                  - !Sub "${DataBucket.Arn}/dry-runs/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: [dynamodb:Query, dynamodb:BatchGetItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow  # when a token was last used
                Action: dynamodb:PutItem
                Resource: !GetAtt Table.Arn
                Condition: {"ForAllValues:StringEquals": {"dynamodb:LeadingKeys": [used]}}

  ResearchRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: research
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/journal/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/journal/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt AggregateQueue.Arn

  SheetRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: sheet
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource: !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: dynamodb:Query
                Resource: !GetAtt Table.Arn
              - Effect: Allow  # when a token was last used
                Action: dynamodb:PutItem
                Resource: !GetAtt Table.Arn
                Condition: {"ForAllValues:StringEquals": {"dynamodb:LeadingKeys": [used]}}

  UpkeepRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: upkeep
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource: !Sub "${DataBucket.Arn}/sites/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: dynamodb:Query
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource:
                  - !GetAtt IngestQueue.Arn
                  - !GetAtt AggregateQueue.Arn
                  - !GetAtt ReportsQueue.Arn
                  - !GetAtt FreshnessQueue.Arn
                  - !GetAtt WeatherQueue.Arn
                  - !GetAtt AnomaliesQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes]
                Resource:
                  - !GetAtt IngestDeadLetters.Arn
                  - !GetAtt AggregateDeadLetters.Arn
                  - !GetAtt ReportsDeadLetters.Arn
                  - !GetAtt FreshnessDeadLetters.Arn
                  - !GetAtt WeatherDeadLetters.Arn
                  - !GetAtt AnomaliesDeadLetters.Arn

  IngestRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: ingest
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                # What is put into a bucket in its first minutes can come without a version.
                Action: [s3:GetObjectVersion, s3:GetObject]
                Resource: !Sub "${InboxBucket.Arn}/*"
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/uploads/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/uploads/*"
                  - !Sub "${DataBucket.Arn}/sites/*/files/*"
                  - !Sub "${DataBucket.Arn}/records/*"
              - Effect: Allow
                Action: dynamodb:Query
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt AggregateQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt IngestQueue.Arn

  AggregateRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: aggregate
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*"
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/journal/*"
                  - !Sub "${DataBucket.Arn}/sites/*/statements/*.json"
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:DeleteObject
                Resource:
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: [!GetAtt DataBucket.Arn, !GetAtt InboxBucket.Arn]
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:BatchGetItem, dynamodb:Query, dynamodb:PutItem, dynamodb:BatchWriteItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource:
                  - !GetAtt AggregateQueue.Arn
                  - !GetAtt ReportsQueue.Arn
                  - !GetAtt AnomaliesQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt AggregateQueue.Arn

  ReportsRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: reports
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/statements/*.json"
                  - !Sub "${DataBucket.Arn}/sites/*/reports/*"
                  - !Sub "${DataBucket.Arn}/work/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/snapshot/manifests/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*/statements/*.pdf"
                  - !Sub "${DataBucket.Arn}/sites/*/reports/*"
                  - !Sub "${DataBucket.Arn}/work/*"
                  - !Sub "${DataBucket.Arn}/snapshot/*"
              - Effect: Allow
                Action: s3:DeleteObject
                Resource: !Sub "${DataBucket.Arn}/snapshot/files/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource:
                  - !GetAtt AggregateQueue.Arn
                  - !GetAtt ReportsQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt ReportsQueue.Arn
              - Effect: Allow
                Action: sns:Publish
                Resource: !Ref OperatorTopic
              - Effect: Allow
                Action: [ses:SendEmail, ses:SendRawEmail]
                Resource:
                  - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
                  - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/*
                Condition: {StringEquals: {ses:FromAddress: !Ref MailFrom}}

  FreshnessRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: freshness
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject]
                Resource: !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:BatchWriteItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt FreshnessQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt FreshnessQueue.Arn
              - Effect: Allow
                Action: sns:Publish
                Resource: !Ref OperatorTopic
              - Effect: Allow
                Action: [ses:SendEmail, ses:SendRawEmail]
                Resource:
                  - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:identity/*
                  - !Sub arn:${AWS::Partition}:ses:${AWS::Region}:${AWS::AccountId}:configuration-set/*
                Condition: {StringEquals: {ses:FromAddress: !Ref MailFrom}}

  WeatherRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: weather
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: [s3:GetObject, s3:PutObject]
                Resource: !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource: !Sub "${InboxBucket.Arn}/raw/*"
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt WeatherQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt WeatherQueue.Arn

  AnomaliesRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{Effect: Allow, Principal: {Service: lambda.amazonaws.com}, Action: "sts:AssumeRole"}]
      Policies:
        - PolicyName: anomalies
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - Effect: Allow
                Action: [logs:CreateLogStream, logs:PutLogEvents]
                Resource: !GetAtt Logs.Arn
              - Effect: Allow
                Action: s3:GetObject
                Resource:
                  - !Sub "${DataBucket.Arn}/sites/*"
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/hourly/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:PutObject
                Resource:
                  - !Sub "${DataBucket.Arn}/records/*"
                  - !Sub "${DataBucket.Arn}/overflow/*"
              - Effect: Allow
                Action: s3:ListBucket
                Resource: !GetAtt DataBucket.Arn
              - Effect: Allow
                Action: [dynamodb:GetItem, dynamodb:Query, dynamodb:PutItem]
                Resource: !GetAtt Table.Arn
              - Effect: Allow
                Action: sqs:SendMessage
                Resource: !GetAtt AnomaliesQueue.Arn
              - Effect: Allow
                Action: [sqs:ReceiveMessage, sqs:DeleteMessage, sqs:GetQueueAttributes, sqs:ChangeMessageVisibility]
                Resource: !GetAtt AnomaliesQueue.Arn

  IngestDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: ingest gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt IngestDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  AggregateDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: aggregate gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt AggregateDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  ReportsDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: reports gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt ReportsDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  FreshnessDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: freshness gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt FreshnessDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  WeatherDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: weather gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt WeatherDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  AnomaliesDeadLettersAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: anomalies gave up on a message. Read the logs, mend the cause, and run `dgmon replay`.
      Namespace: AWS/SQS
      MetricName: ApproximateNumberOfMessagesVisible
      Dimensions: [{Name: QueueName, Value: !GetAtt AnomaliesDeadLetters.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  IngestStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 2 hours for ingest. Read the logs, and raise Workers if it is only slow.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt IngestQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 7200
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  AggregateStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 2 hours for aggregate. Read the logs, and raise Workers if it is only slow.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt AggregateQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 7200
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  ReportsStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 6 hours for reports. Read the logs.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt ReportsQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 21600
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  FreshnessStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 2 hours for freshness. Read the logs.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt FreshnessQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 7200
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  WeatherStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 6 hours for weather. Read the logs.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt WeatherQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 21600
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  AnomaliesStalledAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: A message has waited 6 hours for anomalies. Read the logs.
      Namespace: AWS/SQS
      MetricName: ApproximateAgeOfOldestMessage
      Dimensions: [{Name: QueueName, Value: !GetAtt AnomaliesQueue.QueueName}]
      Statistic: Maximum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 21600
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  LambdaThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The account is out of Lambda slots in this region. Raise its quota of concurrent executions.
      Namespace: AWS/Lambda
      # With no dimension it counts all functions, which draw on one pool.
      MetricName: Throttles
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 4
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  TableReadThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB has throttled reads for 15 minutes. Lower Workers, or raise the table's quota.
      Namespace: AWS/DynamoDB
      MetricName: ReadThrottleEvents
      Dimensions: [{Name: TableName, Value: !Ref Table}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  TableWriteThrottlesAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: DynamoDB has throttled writes for 15 minutes. Lower Workers, or raise the table's quota.
      Namespace: AWS/DynamoDB
      MetricName: WriteThrottleEvents
      Dimensions: [{Name: TableName, Value: !Ref Table}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 3
      Threshold: 0
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  ApiErrorsAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The API answers with server errors.
      Namespace: AWS/ApiGateway
      MetricName: 5xx
      Dimensions: [{Name: ApiId, Value: !Ref HttpApi}]
      Statistic: Sum
      Period: 300
      EvaluationPeriods: 1
      Threshold: 4
      ComparisonOperator: GreaterThanThreshold
      TreatMissingData: notBreaching
      AlarmActions: [!Ref OperatorTopic]
  FreshnessSilentAlarm:
    Type: AWS::CloudWatch::Alarm
    Properties:
      AlarmDescription: The freshness function has not finished a run for three hours, so nobody hears of dead data.
      Namespace: dgmon
      MetricName: AlarmsOpen
      Dimensions: [{Name: service, Value: !Ref AWS::StackName}]
      Statistic: SampleCount
      Period: 3600
      EvaluationPeriods: 3
      Threshold: 1
      ComparisonOperator: LessThanThreshold
      TreatMissingData: breaching
      AlarmActions: [!Ref OperatorTopic]

  Database:
    Type: AWS::Glue::Database
    Properties:
      CatalogId: !Ref AWS::AccountId
      DatabaseInput: {Name: !Ref DatabaseName}
  HourlyTable:
    Type: AWS::Glue::Table
    Properties:
      CatalogId: !Ref AWS::AccountId
      DatabaseName: !Ref Database
      TableInput:
        Name: hourly
        TableType: EXTERNAL_TABLE
        PartitionKeys: [{Name: year, Type: int}]
        # Projected, so that no crawler has to find a new year.
        Parameters:
          classification: parquet
          projection.enabled: "true"
          projection.year.type: integer
          projection.year.range: 1971,2100
        StorageDescriptor:
          Location: !Sub s3://${DataBucket}/hourly/
          InputFormat: org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat
          OutputFormat: org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat
          SerdeInfo: {SerializationLibrary: org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe}
          Columns:
            - {Name: site, Type: string}
            - {Name: channel, Type: string}
            - {Name: hour_utc, Type: timestamp}
            - {Name: day, Type: date}
            - {Name: value, Type: double}
            - {Name: dq, Type: int}
            - {Name: intervals, Type: int}
            - {Name: intervals_per_hour, Type: int}
            - {Name: corrected, Type: boolean}
            - {Name: unit, Type: string}
  # The same rows as of the last daily snapshot, from copies that no upload replaces under a query.
  HourlySnapshotTable:
    Type: AWS::Glue::Table
    Properties:
      CatalogId: !Ref AWS::AccountId
      DatabaseName: !Ref Database
      TableInput:
        Name: hourly_snapshot
        TableType: EXTERNAL_TABLE
        PartitionKeys: [{Name: year, Type: int}]
        Parameters:
          classification: parquet
          projection.enabled: "true"
          projection.year.type: integer
          projection.year.range: 1971,2100
        StorageDescriptor:
          Location: !Sub s3://${DataBucket}/snapshot/manifests/
          InputFormat: org.apache.hadoop.hive.ql.io.SymlinkTextInputFormat
          OutputFormat: org.apache.hadoop.hive.ql.io.HiveIgnoreKeyTextOutputFormat
          SerdeInfo: {SerializationLibrary: org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe}
          Columns:
            - {Name: site, Type: string}
            - {Name: channel, Type: string}
            - {Name: hour_utc, Type: timestamp}
            - {Name: day, Type: date}
            - {Name: value, Type: double}
            - {Name: dq, Type: int}
            - {Name: intervals, Type: int}
            - {Name: intervals_per_hour, Type: int}
            - {Name: corrected, Type: boolean}
            - {Name: unit, Type: string}

Outputs:
  ApiUrl:
    Description: DGMON_URL, and the console's address.
    Value: !Sub https://${HttpApi}.execute-api.${AWS::Region}.${AWS::URLSuffix}
  InboxBucket:
    Description: A site can put its files under raw/SITE_ID/ here.
    Value: !Ref InboxBucket
  DataBucket:
    Description: Back up what is under sites/.
    Value: !Ref DataBucket
  OperatorTopic:
    Value: !Ref OperatorTopic
