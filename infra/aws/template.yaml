# docs/serverless.md says how to deploy this.
AWSTemplateFormatVersion: "2010-09-09"
Transform: AWS::Serverless-2016-10-31
Description: fairmatch, with its API and its workers on Lambda

Parameters:
  RedisUrl:
    Description: A Redis that keeps its data and evicts nothing, as rediss://user:password@host:port
    Type: String
    NoEcho: true
    AllowedPattern: redis.+
  ApiKeys:
    Description: tenant:key, or several with commas between them
    Type: String
    NoEcho: true
    AllowedPattern: .+:.+
  # No default: a new account refuses every number but 0, and with 0 an older one could run a thousand workers.
  MaxWorkers:
    Description: >-
      The most workers at once, reserved from the account's concurrency, of which 100 must be left.
      0 reserves none, and then only the account's quota bounds them.
    Type: Number
    MinValue: 0
  MemoryMB:
    Description: Of each function. A new account allows only 3008.
    Type: String
    Default: "3008"
    AllowedValues: ["3008", "6144", "10240"]
  Architecture:
    Type: String
    Default: x86_64
    AllowedValues: [x86_64, arm64]
  SubnetIds:
    Description: Private subnets with a NAT gateway, if Redis is in a VPC
    Type: CommaDelimitedList
    Default: ""
  SecurityGroupIds:
    Description: For the functions in those subnets
    Type: CommaDelimitedList
    Default: ""
  LogDays:
    Type: Number
    Default: 30
    AllowedValues: [1, 3, 7, 14, 30, 90, 180, 365]

Mappings:
  # A solver's heap leaves room for its arrays, HiGHS and the handler. A worker takes about 14 times its body.
  ByMemory:
    "3008": { HeapMB: "2048", BodyMB: "192" }
    "6144": { HeapMB: "4096", BodyMB: "384" }
    "10240": { HeapMB: "7168", BodyMB: "500" }

Conditions:
  InVpc: !Not [!Equals [!Join ["", !Ref SubnetIds], ""]]
  ReservesWorkers: !Not [!Equals [!Ref MaxWorkers, "0"]]

Globals:
  Function:
    Runtime: nodejs22.x
    MemorySize: !Ref MemoryMB
    Environment:
      Variables:
        REDIS_URL: !Ref RedisUrl
        FAIRMATCH_S3_URL: !Sub s3://${Bucket}
        # Spelt out here and below, since a reference from the worker to itself would be a cycle.
        FAIRMATCH_WORKER_FUNCTION: !Sub ${AWS::StackName}-worker
        FAIRMATCH_HEAP_MB: !FindInMap [ByMemory, !Ref MemoryMB, HeapMB]
        FAIRMATCH_MAX_BODY_MB: !FindInMap [ByMemory, !Ref MemoryMB, BodyMB]

Resources:
  Api:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${AWS::StackName}-api
      CodeUri: ../../build/lambda/api.zip
      Handler: dist/api/lambda.handler
      Architectures: [!Ref Architecture]
      # Reading or exporting a million people can outlast API Gateway's 29 s. A function URL waits.
      Timeout: 300
      # Large bodies and exports wait in /tmp.
      EphemeralStorage: { Size: 2048 }
      Environment:
        Variables:
          FAIRMATCH_API_KEYS: !Ref ApiKeys
      Role: !GetAtt ApiRole.Arn
      LoggingConfig: { LogGroup: !Ref ApiLog }
      VpcConfig:
        !If [InVpc, { SubnetIds: !Ref SubnetIds, SecurityGroupIds: !Ref SecurityGroupIds }, !Ref "AWS::NoValue"]

  # Open to all, since the API checks its own keys. Lambda asks for both permissions.
  ApiUrl:
    Type: AWS::Lambda::Url
    Properties: { TargetFunctionArn: !GetAtt Api.Arn, AuthType: NONE }

  AnyoneReachesUrl:
    Type: AWS::Lambda::Permission
    Properties:
      { FunctionName: !Ref Api, Principal: "*", Action: "lambda:InvokeFunctionUrl", FunctionUrlAuthType: NONE }

  UrlInvokesApi:
    Type: AWS::Lambda::Permission
    Properties: { FunctionName: !Ref Api, Principal: "*", Action: "lambda:InvokeFunction", InvokedViaFunctionUrl: true }

  Worker:
    Type: AWS::Serverless::Function
    Properties:
      FunctionName: !Sub ${AWS::StackName}-worker
      CodeUri: ../../build/lambda/worker.zip
      Handler: dist/worker/lambda.handler
      Architectures: [!Ref Architecture]
      Timeout: 900
      ReservedConcurrentExecutions: !If [ReservesWorkers, !Ref MaxWorkers, !Ref "AWS::NoValue"]
      # It invokes itself to go on with its work, and Lambda would cut such a chain at about 16.
      RecursiveLoop: Allow
      # An event only wakes a worker: the work is in Redis, and the schedule makes up for a lost one.
      EventInvokeConfig: { MaximumEventAgeInSeconds: 60, MaximumRetryAttempts: 0 }
      Events:
        # For webhook retries, the jobs of dead workers, and erasing what has expired.
        EveryMinute:
          Type: Schedule
          Properties:
            Schedule: rate(1 minute)
            RetryPolicy: { MaximumEventAgeInSeconds: 60, MaximumRetryAttempts: 0 }
      Role: !GetAtt WorkerRole.Arn
      LoggingConfig: { LogGroup: !Ref WorkerLog }
      VpcConfig:
        !If [InVpc, { SubnetIds: !Ref SubnetIds, SecurityGroupIds: !Ref SecurityGroupIds }, !Ref "AWS::NoValue"]

  # The service erases its own objects. Versions would keep what was deleted, and a lifecycle rule would take what was not.
  Bucket:
    Type: AWS::S3::Bucket
    Properties:
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      OwnershipControls:
        Rules: [{ ObjectOwnership: BucketOwnerEnforced }]
      BucketEncryption:
        ServerSideEncryptionConfiguration: [{ ServerSideEncryptionByDefault: { SSEAlgorithm: AES256 } }]
      # For the console's downloads, and for uploads from a browser. Any origin will do, since only a URL's signature lets it in.
      CorsConfiguration:
        CorsRules:
          - AllowedOrigins: ["*"]
            AllowedMethods: [GET, PUT]
            AllowedHeaders: ["*"]
            ExposedHeaders: [Content-Disposition]

  OnlyTls:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!GetAtt Bucket.Arn, !Sub "${Bucket.Arn}/*"]
            Condition: { Bool: { "aws:SecureTransport": "false" } }

  # Both functions write, read and erase objects, and wake a worker.
  ServicePolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action: ["s3:GetObject", "s3:PutObject", "s3:DeleteObject"]
            Resource: !Sub ${Bucket.Arn}/*
          # Without this, S3 also answers 403 for an object that is missing.
          - Effect: Allow
            Action: ["s3:ListBucket"]
            Resource: !GetAtt Bucket.Arn
          - Effect: Allow
            Action: ["lambda:InvokeFunction"]
            Resource: !Sub arn:${AWS::Partition}:lambda:${AWS::Region}:${AWS::AccountId}:function:${AWS::StackName}-worker

  VpcPolicy:
    Type: AWS::IAM::ManagedPolicy
    Condition: InVpc
    Properties:
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action:
              - ec2:CreateNetworkInterface
              - ec2:DeleteNetworkInterface
              - ec2:DescribeNetworkInterfaces
              - ec2:DescribeSubnets
              - ec2:AssignPrivateIpAddresses
              - ec2:UnassignPrivateIpAddresses
            Resource: "*"
          # Those are for Lambda itself, not for the functions' code.
          - Effect: Deny
            Action: ec2:*
            Resource: "*"
            Condition: { ArnLike: { "lambda:SourceFunctionArn": !Sub "arn:${AWS::Partition}:lambda:*:*:function:*" } }

  ApiRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref ServicePolicy, !If [InVpc, !Ref VpcPolicy, !Ref "AWS::NoValue"]]
      Policies:
        - PolicyName: log
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - { Effect: Allow, Action: ["logs:CreateLogStream", "logs:PutLogEvents"], Resource: !GetAtt ApiLog.Arn }

  WorkerRole:
    Type: AWS::IAM::Role
    Properties:
      AssumeRolePolicyDocument:
        Version: "2012-10-17"
        Statement: [{ Effect: Allow, Principal: { Service: lambda.amazonaws.com }, Action: "sts:AssumeRole" }]
      ManagedPolicyArns: [!Ref ServicePolicy, !If [InVpc, !Ref VpcPolicy, !Ref "AWS::NoValue"]]
      Policies:
        - PolicyName: log
          PolicyDocument:
            Version: "2012-10-17"
            Statement:
              - {
                  Effect: Allow,
                  Action: ["logs:CreateLogStream", "logs:PutLogEvents"],
                  Resource: !GetAtt WorkerLog.Arn,
                }

  ApiLog:
    Type: AWS::Logs::LogGroup
    Properties:
      LogGroupName: !Sub /aws/lambda/${AWS::StackName}-api
      RetentionInDays: !Ref LogDays

  WorkerLog:
    Type: AWS::Logs::LogGroup
    Properties:
      LogGroupName: !Sub /aws/lambda/${AWS::StackName}-worker
      RetentionInDays: !Ref LogDays

Outputs:
  Url:
    Description: The API, and its console
    Value: !GetAtt ApiUrl.FunctionUrl
  Bucket:
    Value: !Ref Bucket
